namespace HardcoreSpins.Tests.Measurements;

public class ErgodicityTests
{
    // The paper's construction: reflect each spin onto its target, which never disturbs the spins that have reached theirs.
    [Fact]
    public void At_most_V_moves_lead_from_any_state_to_the_aligned_one() => Configurations.ForAll(lattice =>
    {
        var ring = lattice.Ring;
        // Half a state short of antiparallel at odd N, which is the last point of the ring once staggered.
        uint Target((int X, int Y) site) => ring.Subtract(0, (uint)(site.X + site.Y) % ring.Unit);

        // One pass over the sites makes at most one move for each.
        foreach (var site in lattice.Sites().Where(site => lattice[site.X, site.Y] != Target(site)))
            lattice.Reflect(site.X, site.Y, ring.Add(lattice[site.X, site.Y], Target(site)));

        Assert.All(lattice.Sites(), site => Assert.Equal(Target(site), lattice[site.X, site.Y]));
    });
}

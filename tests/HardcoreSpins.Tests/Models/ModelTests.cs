namespace HardcoreSpins.Tests.Models;

public class ModelTests
{
    [Theory]
    [InlineData(1, 1, null, "N = 1 is out of range")]
    [InlineData(5, 6, null, "p' = 6 is out of range")]
    [InlineData(6, 2, null, "an even N needs an odd p'")]
    [InlineData(5, 2, Sense.Inclusion, "inclusion needs an odd p'")]
    [InlineData(5, 3, Sense.Exclusion, "exclusion needs an odd N - p'")]
    public void A_model_that_does_not_exist_is_refused_with_the_reason(int n, int pPrime, Sense? sense, string reason) =>
        Assert.Contains(reason, Assert.Throws<ModelException>(() => Model.Clock(n, pPrime, sense)).Message);

    [Fact]
    public void Angles_and_sides_past_their_limits_are_refused()
    {
        Assert.All([0, -0.1, 1.001, double.NaN], delta => Assert.Throws<ModelException>(() => Model.XY(delta)));
        Assert.All([1, 8193], side => Assert.Throws<ModelException>(() => Torus.Square(side)));
        Assert.Throws<ModelException>(() => new Point(Model.Clock(3, 2), new(4, 5)));
    }

    [Fact]
    public void Every_spelling_of_an_angle_names_one_model() => Assert.Equal(Model.XY(0.3), Model.XY(0.1 + 0.2));

    [Fact]
    public void Both_starts_keep_the_constraint_in_the_spins_true_directions()
    {
        var random = new Random(1);
        for (var repeat = 0; repeat < 400; repeat++)
        {
            var point = Kernels.KernelCases.RandomPoint(random, 6, 4);
            var stream = RandomStream.Named($"start {repeat}");
            var lattice = Lattice.Create(point, repeat % 2 == 0 ? Start.Ideal : Start.Aligned, ref stream);
            foreach (var (x, y) in Enumerable.Range(0, 24).Select(site => (site % 6, site / 6)))
            {
                AssertAllowed(point.Model, lattice.Direction(x, y) - lattice.Direction((x + 1) % 6, y));
                AssertAllowed(point.Model, lattice.Direction(x, y) - lattice.Direction(x, (y + 1) % 4));
            }
        }

        static void AssertAllowed(Model model, double turns)
        {
            var angleOverPi = 2 * Math.Abs(turns - Math.Round(turns));
            Assert.InRange(model.Sense == Sense.Inclusion ? angleOverPi : 1 - angleOverPi, 0, model.DeltaOverPi);
        }
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(4, 1)]
    [InlineData(4, 3)]
    [InlineData(6, 3)]
    public void Moves_reach_every_configuration_at_even_N(int n, int pPrime)
    {
        var point = new Point(Model.Clock(n, pPrime), Torus.Square(2));
        var random = RandomStream.Named("ergodic");
        var lattice = Lattice.Create(point, Start.Aligned, ref random);
        HashSet<(uint, uint, uint, uint)> seen = [];
        for (var move = 0; move < 20_000; move++)
        {
            lattice.Reflect(1, ref random);
            seen.Add((lattice[0, 0], lattice[1, 0], lattice[1, 1], lattice[0, 1]));
        }

        var states = Enumerable.Range(0, n).ToArray();
        var allowed =
            from a in states
            from b in states
            from c in states
            from d in states
            where Near(a, b) && Near(b, c) && Near(c, d) && Near(d, a)
            select a;
        Assert.Equal(allowed.Count(), seen.Count);

        bool Near(int a, int b) => Math.Min(Math.Abs(a - b), n - Math.Abs(a - b)) < (pPrime + 1) / 2;
    }
}

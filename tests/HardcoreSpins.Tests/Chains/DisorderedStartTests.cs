namespace HardcoreSpins.Tests.Measurements;

public class DisorderedStartTests
{
    [Fact]
    public void Found_or_not_the_start_keeps_the_constraint_and_the_sublattices() => Configurations.ForAll(
        example =>
        {
            var random = RandomStream.Named("start");
            var lattice = Lattice.Create(example.Point, Start.Disordered, ref random);
            Assert.True(lattice.IsAllowed());
            Assert.All(lattice.Sites(), site =>
                Assert.Equal((site.X + site.Y) % lattice.Ring.Unit, lattice[site.X, site.Y] % lattice.Ring.Unit));
        },
        maxWidth: 6);

    [Theory]
    [InlineData(null, 0)]
    [InlineData(16, 9)]
    [InlineData(5, 4)]
    public void Where_vortices_are_allowed_a_start_without_order_is_found(int? n, int pPrime)
    {
        var chain = NewChain(n is null ? Model.XY(0.56) : Model.Clock(n.Value, pPrime), 48);

        // M² = |M|²/V is near 1 for random spins, and near V/2 in an ideal state.
        Assert.InRange(chain.Lattice.Measure().M2, 0, 50);
        Assert.True(chain.Lattice.Measured(Measure.Vortices)[0] > 0.01);
        Assert.Equal(0, chain.RunBin().Means[chain.Layout.StartFellBack.Value]);
    }

    [Fact]
    public void Trapped_vortices_end_in_the_ideal_state_which_every_bin_records_also_after_a_checkpoint()
    {
        var chain = NewChain(Model.XY(0.45), 48);
        var slot = chain.Layout.StartFellBack.Value;
        Assert.True(chain.Lattice.Measure().M2 > 48 * 48 / 2);
        Assert.Equal(1, chain.RunBin().Means[slot]);

        using var state = new MemoryStream();
        chain.Save(state);
        state.Position = 0;
        Assert.Equal(1, Chain.Load(chain.Spec, state).RunBin().Means[slot]);
    }

    private static Chain NewChain(Model model, int side)
    {
        var point = new Point(model, Torus.Square(side));
        return new(
            new ChainSpec(3, point, Schedule.For(point) with { Start = Start.Disordered, Thermalization = 0, BinSize = 3 }));
    }
}

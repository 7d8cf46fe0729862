namespace HardcoreSpins.Tests.Chains;

public sealed class NarrowingTests
{
    [Fact]
    public void A_state_within_a_bin_is_narrowed_to_the_bytes_that_a_chain_with_fewer_measurements_saves()
    {
        var (wide, narrowed) = (SpecOf(Measure.Clusters | Measure.Bonds | Measure.Vortices), new MemoryStream());

        Chain.Narrow(wide, Measure.Bonds, new MemoryStream(Saved(wide)), narrowed);

        Assert.Equal(Saved(SpecOf(Measure.Bonds)), narrowed.ToArray());
    }

    private static ChainSpec SpecOf(Measure measure)
    {
        var point = new Point(Model.XY(0.6), Torus.Square(8));
        return new(1, point, Schedule.For(point) with { Thermalization = 2, Start = Start.Disordered, Measure = measure });
    }

    private static byte[] Saved(ChainSpec spec)
    {
        var (chain, state) = (new Chain(spec), new MemoryStream());
        while (chain.StepsDone < 9)
            chain.Step();
        chain.Save(state);
        return state.ToArray();
    }
}

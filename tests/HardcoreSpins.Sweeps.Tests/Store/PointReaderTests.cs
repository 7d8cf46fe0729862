namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class PointReaderTests : IDisposable
{
    private readonly Stores _stores = new();

    public void Dispose() => _stores.Dispose();

    [Theory]
    [InlineData("replicas=2")]
    [InlineData("target-error.chi=2%")]
    public void A_reader_that_rests_between_bins_gives_the_same_results(string edit)
    {
        using var store = RunStore.OpenWritable(_stores.PathOf("run"));
        store.Adopt(Stores.SweepOf("bins=200", edit));
        var point = store.Sweep.Points[0];
        var (awake, resting) = (new PointReader(store.Chains, point), new PointReader(store.Chains, point));

        foreach (var until in new[] { 0, 7, 40, 41, 200 })
        {
            Stores.Advance(store, until);
            awake.CatchUp();
            resting.CatchUp();
            resting.Rest();

            var (expected, found) = (awake.Result, resting.Result);
            Assert.Equal((awake.BinsNeeded, expected.Bins, expected.Chi), (resting.BinsNeeded, found.Bins, found.Chi));
        }
        Assert.True(resting.Result.IsComplete);
    }
}

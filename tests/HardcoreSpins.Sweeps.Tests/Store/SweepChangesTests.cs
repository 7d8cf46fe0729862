namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class SweepChangesTests
{
    [Theory]
    [InlineData("bins=50", "seed=1", true, "bins goes from 50 to 30. The stored one was run with --set bins=50.")]
    [InlineData("bins=20", "bins=30", false, "one: bins goes from 20 to 30")]
    [InlineData("replicas=3", "seed=1", true, "replicas goes from 3 to 1")]
    [InlineData("sizes=[4, 6, 8]", "seed=1", true, "2 points are removed (")]
    [InlineData("seed=1", "sizes=[4, 6, 8]", false, "2 points are added (")]
    [InlineData("seed=1", "target-error.chi=1%", true, "target-error goes from none to chi = 1%")]
    [InlineData("target-error.chi=1%", "target-error.chi=2%", true, "from chi = 1% to chi = 2%")]
    [InlineData("target-error.chi=2%", "target-error.chi=1%", false, "from chi = 2% to chi = 1%")]
    [InlineData("fit.min-size=8", "seed=1", false, "the fit settings change")]
    [InlineData("name=old", "seed=1", false, "name goes from old to small")]
    public void Each_difference_is_named(string stored, string asked, bool shrinks, string named)
    {
        var changes = SweepChanges.Between(Stores.SweepOf(stored), Stores.SweepOf(asked));

        Assert.Contains(named, changes.ToString());
        Assert.Equal(shrinks, changes.Shrinks);
    }

    [Fact]
    public void Other_words_for_the_same_sweep_are_no_difference() =>
        Assert.Null(SweepChanges.Between(Stores.SweepOf("bins=30"), Stores.SweepOf("sizes=[8, 4]")));
}

namespace HardcoreSpins.Sweeps.Tests.Store;

public sealed class RescueTests : IDisposable
{
    private const string LoseSweep = "DELETE FROM notes";

    private readonly Stores _stores = new();

    public RescueTests() => _stores.Fill("run");

    public void Dispose() => _stores.Dispose();

    [Theory]
    [InlineData(LoseSweep)]
    [InlineData("UPDATE notes SET data = x'00'")]
    public void The_sweep_file_rescues_every_bin_and_checkpoint_of_a_run_that_lost_its_record(string damage)
    {
        _stores.Execute("run", damage);

        Assert.Single(Merge(new MergeOptions(Stores.SweepOf()), "run").Damage);

        Assert.Equal(0, _stores.Fill("merged"));
        _stores.AssertHoldsAllOf("merged", Stores.SweepOf());
    }

    [Fact]
    public void So_does_another_copy()
    {
        _stores.Fill("early", until: 3);
        _stores.Execute("run", LoseSweep);

        Merge(new MergeOptions(), "run", "early");

        Assert.Equal(0, _stores.Fill("merged"));
    }

    [Theory]
    [InlineData("seed=2")]
    [InlineData("bin-size=3")]
    [InlineData("thermalization=6")]
    public void A_sweep_that_gives_other_bins_rescues_nothing(string edit)
    {
        _stores.Execute("run", LoseSweep);

        var refusal = Assert.Throws<BadInputException>(() => Merge(new MergeOptions(Stores.SweepOf(edit)), "run"));

        Assert.Contains("comes out differently", refusal.Message);
        Assert.False(Directory.Exists(_stores.PathOf("merged")));
    }

    [Fact]
    public void Points_that_the_file_does_not_vouch_for_are_left_out()
    {
        _stores.Execute("run", LoseSweep);

        var outcome = Merge(new MergeOptions(Stores.SweepOf("sizes=[4]")), "run");

        Assert.Equal(2, outcome.Damage.Count(line => line.Contains("8x8 is left out", StringComparison.Ordinal)));
        Assert.Equal(2 * 30, _stores.Fill("merged"));
    }

    [Fact]
    public void Bins_without_a_sweep_are_not_taken_over_by_another_seed()
    {
        _stores.Execute("run", LoseSweep);

        var refusal = Assert.Throws<StoreException>(() => _stores.Fill("run", Stores.SweepOf("seed=2")));

        Assert.Contains("its record of the sweep is lost", refusal.Message);
    }

    [Fact]
    public void Sweeps_of_different_names_are_merged_only_on_request()
    {
        _stores.Fill("other", Stores.SweepOf("name=other", "sizes=[6]"));

        Assert.Matches("named '.*' and '.*--any-name", Assert.Throws<BadInputException>(
            () => RunMerge.Merge([_stores.PathOf("run"), _stores.PathOf("other")], _stores.PathOf("merged"))).Message);
        Assert.False(Directory.Exists(_stores.PathOf("merged")));

        Merge(new MergeOptions(AnyName: true), "run", "other");
        Assert.Equal(0, _stores.Fill("merged", Stores.SweepOf("sizes=[4, 6, 8]")));
    }

    private MergeOutcome Merge(MergeOptions options, params string[] sources) =>
        RunMerge.Merge([.. sources.Select(_stores.PathOf)], _stores.PathOf("merged"), options);
}

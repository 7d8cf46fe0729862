namespace HardcoreSpins.Analysis.Tests;

public class FlagTests
{
    private readonly Random _random = new(5);

    [Theory]
    [InlineData(0.0, 40, 1)]
    [InlineData(0.0, 1000, 1)]
    [InlineData(0.7, 1000, 1)]
    [InlineData(0.0, 200, 4)]
    [InlineData(0.5, 200, 4)]
    [InlineData(0.0, 10, 40)]
    public void Healthy_data_are_flagged_less_than_once_in_a_hundred(double rho, int bins, int replicas)
    {
        PointResult Healthy() =>
            Synthetic.Analyse([.. Enumerable.Range(0, replicas).Select(_ => Synthetic.Bins(Series(rho, bins), _random))]);
        var flagged = Enumerable.Range(0, 1000).Count(_ => Healthy().Flags != Warnings.None);
        TestContext.Current.TestOutputHelper?.WriteLine($"ρ = {rho}, {replicas} × {bins} bins: {flagged} of 1000 flagged");
        Assert.InRange(flagged, 0, 9);
    }

    [Fact]
    public void Too_few_bins_are_flagged() =>
        Assert.Equal(["few_bins"], Synthetic.Analyse(Synthetic.Bins(Series(0, 31))).FlagNames);

    [Fact]
    public void A_run_of_a_few_autocorrelation_times_is_flagged_as_unconverged() =>
        AssertMostlyFlagged(Warnings.Unconverged, () => [Series(0.99, 500)]);

    [Theory]
    [InlineData(Start.Ideal, 3, true)]
    [InlineData(Start.Aligned, 3, true)]
    [InlineData(Start.Ideal, 1, false)]
    public void A_lattice_that_never_changes_is_unconverged_unless_it_is_ordered(Start start, int pPrime, bool isFlagged)
    {
        var point = new Point(Model.Clock(1_000_001, pPrime), Torus.Square(6));
        var schedule = Schedule.For(point, Update.Reflect) with { Thermalization = 0, BinSize = 2, Start = start };
        Assert.Equal(isFlagged, Simulation.Run(new ChainSpec(1, point, schedule), bins: 40).Flags.HasFlag(Warnings.Unconverged));
    }

    [Fact]
    public void An_early_transient_is_flagged_as_drift() =>
        AssertMostlyFlagged(Warnings.Drift, () => [Series(0, 1000).Select((x, i) => x + 10 * Math.Exp(-i / 8.0))]);

    [Fact]
    public void A_steady_trend_is_flagged_as_drift() =>
        AssertMostlyFlagged(Warnings.Drift, () => [Series(0, 1000).Select((x, i) => x + i / 1000.0)]);

    [Fact]
    public void A_replica_that_stands_apart_is_flagged() =>
        AssertMostlyFlagged(
            Warnings.ReplicasDisagree, () => [Series(0, 300), Series(0, 300).Select(x => x + 0.6), Series(0, 300)]);

    [Fact]
    public void Replicas_that_disagree_widen_the_error()
    {
        var result = Synthetic.Analyse(Synthetic.Bins(Series(0, 500)), Synthetic.Bins(Series(0, 500).Select(x => x + 2)));
        Assert.True(result.Chi?.Error > 10 / Math.Sqrt(1000));
    }

    private IEnumerable<double> Series(double rho, int bins) => Synthetic.Autoregressive(_random, rho).Take(bins);

    private static void AssertMostlyFlagged(Warnings flag, Func<IEnumerable<double>[]> replicas)
    {
        var results = Enumerable.Range(0, 100).Select(_ => Synthetic.Analyse([.. replicas().Select(one => Synthetic.Bins(one))]));
        Assert.InRange(results.Count(result => result.Flags.HasFlag(flag)), 90, 100);
    }
}

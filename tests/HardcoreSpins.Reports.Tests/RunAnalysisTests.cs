namespace HardcoreSpins.Reports.Tests;

public class RunAnalysisTests
{
    [Fact]
    public void Dropping_bins_leaves_the_mean_of_the_later_ones()
    {
        var point = SmallRun.Sweep.Points.First(point => point is { Replicas: 2, TargetErrors: [] });
        var result = SmallRun.Analysis(droppedBins: 15).Results.Points.Single(result => result.Point == point.Point);
        var later = SmallRun.Bins(point, 0)[15..].Concat(SmallRun.Bins(point, 1)[15..]);
        Assert.Equal(50, result.Bins);
        Assert.Equal(later.Average(bin => bin.Means[BinLayout.Chi]), result.Chi!.Value.Value, 1e-12);
    }

    [Fact]
    public void Bins_past_a_target_count_neither_in_the_results_nor_after_dropping_early_ones()
    {
        var point = SmallRun.Sweep.Points.Single(point => point.TargetErrors.Count > 0);
        var stop = SmallRun.Analysis().BinCount(point, 1);
        Assert.InRange(stop, 32, point.Bins - 1);
        Assert.Equal(2 * stop, SmallRun.Analysis().Accumulate(point).Result.Bins);
        Assert.Equal(2 * (stop - 10), SmallRun.Analysis(droppedBins: 10).Accumulate(point).Result.Bins);
    }

    [Fact]
    public void A_missed_target_stays_flagged_after_dropping_bins()
    {
        var point = SmallRun.Sweep.Points.Single(point => point.TargetErrors.Count > 0);
        var sweep = SmallRun.Sweep with { Points = [point with { Bins = 20 }] };
        var run = new RunAnalysis(new Provenance(sweep, DroppedBins: 5), (_, replica) => SmallRun.Bins(point, replica));
        Assert.Contains("target_missed", Assert.Single(run.Results.Points).FlagNames);
    }

    [Fact]
    public void Switching_measurements_on_changes_no_standard_estimate_or_flag()
    {
        var point = SmallRun.Sweep.Points.First(point => point.Schedule.Measure != Measure.None);
        var plain = point with { Schedule = point.Schedule with { Measure = Measure.None } };
        var without = new RunAnalysis(new Provenance(SmallRun.Sweep), (_, replica) =>
            SmallRun.Bins(point, replica)
                .Select(bin => bin with { Means = bin.Means[..BinLayout.StandardSlots] })).Accumulate(plain).Result;
        var with = SmallRun.Analysis().Accumulate(point).Result;
        Assert.All(without.Estimates, estimate => Assert.Equal(estimate.Value, with[estimate.Key]));
        Assert.Equal((without.TauChi, without.Flags), (with.TauChi, with.Flags));
    }
}

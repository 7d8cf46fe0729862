using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Tests;

public class PooledRunsTests
{
    private const string Text = """
        name = scan, sizes = [8, 12], thermalization = 100, bins = 40, bin-size = 20, fit { min-size = 8 }
        models = [{ delta = 0.5pi }]
        """;

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void The_pool_has_the_values_and_errors_of_all_bins_taken_together(int dropped)
    {
        RunAnalysis[] runs = [Run("seed = 1, replicas = 2", dropped), Run("seed = 2, bins = 80", dropped)];
        var point = runs[0].Provenance.Sweep.Points[0];
        double[][] bins =
        [
            .. new[] { (Seed: 1, Replica: 0, Bins: 40), (Seed: 1, Replica: 1, Bins: 40), (Seed: 2, Replica: 0, Bins: 80) }
                .SelectMany(chain => Simulated(chain.Seed, point, chain.Replica).Take(chain.Bins).Skip(dropped))
                .Select(bin => bin.Means),
        ];
        double Mean(int slot) => bins.Average(bin => bin[slot]);
        var scatter = bins.Sum(bin => Math.Pow(bin[BinLayout.Chi] - Mean(BinLayout.Chi), 2)) / (bins.Length - 1);

        var pool = Pool(runs);

        var result = pool.Results.Points[0];
        Assert.Equal((160 - 3 * dropped, 3, true), (result.Bins, pool.Provenance.Sweep.Points[0].Replicas, pool.IsComplete));
        Assert.Equal(Mean(BinLayout.Chi), result.Chi!.Value.Value, 1e-11);
        Assert.Equal(1 - Mean(BinLayout.M4) / (3 * Math.Pow(Mean(BinLayout.M2), 2)), result.Binder!.Value.Value, 1e-13);
        // The analysis widens the error of independent bins by whatever correlation it sees.
        Assert.InRange(result.Chi.Value.Error!.Value / Math.Sqrt(scatter / bins.Length), 0.999, 1.3);
    }

    [Fact]
    public void The_files_do_not_depend_on_the_order_and_name_every_seed_and_what_was_left_out()
    {
        RunAnalysis[] runs = [Run("seed = 30, name = b"), Run("seed = 4, sizes = [8, 12, 16]"), Run("seed = 100")];

        var forward = Files(runs);
        var backward = Files([.. runs.Reverse()]);

        Assert.Equal(forward, backward);
        Assert.All(forward.Where(file => !file.Key.EndsWith(".csv", StringComparison.Ordinal)),
            file => Assert.Contains("Sweep scan + b, pooled from seeds 4, 30, 100,", file.Value));
        Assert.Matches(",seeds\n(.*,4 30 100\n){2}$", forward["results.csv"]);
        Assert.Contains("has them: 1</summary>XY Δ=0.5π L=16<", forward["report.html"]);
        Assert.Contains("sizes = [8, 12, 16]", forward["report.html"]);

        static Dictionary<string, string> Files(RunAnalysis[] runs)
        {
            using var directory = new TemporaryDirectory();
            var (results, provenance, isComplete) = Pool(runs);
            ReportFiles.WriteTables(directory.Root, results, provenance);
            ReportFiles.Write(directory.Root, results, provenance, isComplete);
            return Directory.GetFiles(directory.Root, "*", SearchOption.AllDirectories)
                .ToDictionary(file => Path.GetFileName(file), File.ReadAllText);
        }
    }

    [Fact]
    public void A_runs_flags_stay_unless_more_bins_cure_them_and_its_target_still_ends_its_bins()
    {
        var missed = Run("seed = 1, bins = 20, target-error { chi = 0.0001% }");
        var stopped = Run("seed = 2, bins = 500, target-error { chi = 50% }");
        Assert.Equal(Warnings.FewBins | Warnings.TargetMissed, missed.Results.Points[0].Flags);
        Assert.InRange(stopped.Results.Points[0].Bins, 64, 200);

        var result = Pool(missed, stopped).Results.Points[0];

        Assert.Equal((20 + stopped.Results.Points[0].Bins, Warnings.TargetMissed), (result.Bins, result.Flags));
    }

    [Fact]
    public void Runs_that_disagree_are_flagged_and_an_unfinished_one_leaves_the_pool_unfinished()
    {
        var other = new RunAnalysis(Run("seed = 2").Provenance, (point, replica) =>
            Simulated(2, point, replica).Take(39).Select(bin => bin with { Means = [.. bin.Means.Select(mean => 1.1 * mean)] }));

        var pool = Pool(Run("seed = 1"), other);

        Assert.Contains("replicas_disagree", pool.Results.Points[0].FlagNames);
        Assert.False(pool.IsComplete);
    }

    [Theory]
    [InlineData("seed = 1, bins = 50", "cannot pool run0 and run1: both have the seed 1")]
    [InlineData("seed = 2, bin-size = 10", "at XY Δ=0.5π L=8 bin-size is 20 against 10")]
    [InlineData("seed = 2, update = reflect", "update is hybrid against reflect")]
    [InlineData("seed = 2, measure = [bonds]", "measure is empty against bonds")]
    [InlineData("seed = 2, sizes = [16]", "no point is in all of them")]
    [InlineData("seed = 2, fit.min-size = 12", "(min-size = 8 against min-size = 12). Choose with --set")]
    public void What_cannot_be_pooled_is_refused_with_its_cause(string settings, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Pool(Run("seed = 1"), Run(settings))).Message);

    [Theory]
    [InlineData(true, "there is none from")]
    [InlineData(false, "have in common")]
    public void Searches_that_all_find_none_agree_whatever_their_reasons(bool isNone, string note)
    {
        static RunAnalysis Ended(int seed, SearchOutcome outcome)
        {
            var sweep = SweepFile.Parse($"seed = {seed}, sizes = [8, 12]\n"
                + "models = [{ delta { find = transition, from = 0.7pi, to = 0.8pi, error = 0.01pi } }]");
            var search = sweep.Searches.Single();
            return new(
                new Provenance(sweep.With([search with { Trail = search.Trail.Ended(outcome, $"reason {seed}") }]), 0),
                (_, _) => []);
        }

        var pool =
            Pool(Ended(1, SearchOutcome.NoTransition), Ended(2, isNone ? SearchOutcome.NoTransition : SearchOutcome.Limited));

        Assert.Contains(note, pool.Results.Transitions.Single().Note);
    }

    private static Report Pool(params RunAnalysis[] runs) => PooledRuns.Of(runs.Select((run, n) => ($"run{n}", run)));

    private static RunAnalysis Run(string settings, int dropped = 0)
    {
        var sweep = SweepFile.Parse($"{Text}\n{settings}");
        return new(new Provenance(sweep, dropped), (point, replica) => Simulated(sweep.Seed, point, replica).Take(point.Bins));
    }

    private static IEnumerable<Bin> Simulated(long seed, SweepPoint point, int replica)
    {
        var chain = new Chain(new ChainSpec(seed, point.Point, point.Schedule, replica));
        while (true)
            yield return chain.RunBin();
    }
}

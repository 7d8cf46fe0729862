using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>Runs with different seeds as one: the chains of the points that all of them have become replicas.</summary>
internal static class PooledRuns
{
    // The pooled bins decide these flags afresh. Any other flag of one run stays on the pooled result.
    private const Warnings CuredByMoreBins = Warnings.FewBins | Warnings.XiUndefined | Warnings.RareEvents | Warnings.FewSamples;

    /// <param name="given">Each run, and what to call it in a refusal. Their order does not matter.</param>
    /// <exception cref="BadInputException">The runs cannot be pooled.</exception>
    public static Report Of(IEnumerable<(string Name, RunAnalysis Analysis)> given)
    {
        Run[] runs = [.. given.Select(run => new Run(run.Name, run.Analysis)).OrderBy(run => run.Sweep.Seed)];
        foreach (var (run, next) in runs.Zip(runs.Skip(1)))
        {
            RequireDifferentSeeds(run, next);
            RequireSameFitSettings(run, next);
        }

        Point[] allPoints = [.. runs.SelectMany(run => run.Points.Keys).Distinct().Order(Point.Order)];
        SweepPoint[] common = [.. allPoints.Where(IsInEveryRun).Select(point => WithAllReplicas(runs, point))];
        if (common.Length == 0)
            throw Refusal(runs, "no point is in all of them");

        var first = runs[0].Analysis.Provenance;
        var name = string.Join(" + ", runs.Select(run => run.Sweep.Name).Distinct());
        var provenance = first with
        {
            Sweep = first.Sweep with { Name = name, Points = common },
            Runs = [.. runs.Select(run => run.Sweep)],
            RunVersions = [.. runs.SelectMany(run => run.Analysis.Provenance.RunVersions).Distinct()],
            LeftOut = [.. allPoints.Where(point => !IsInEveryRun(point))],
        };
        SearchTrail[] searches = [.. first.Sweep.Trails.Select(search => PooledSearch(runs, search))];
        var results = SweepResults.From(common.Select(point => PooledResult(runs, point)), first.Sweep.Fit, searches);
        return new Report(results, provenance, results.Points.All(point => point.IsComplete));

        bool IsInEveryRun(Point point) => runs.All(run => run.Points.ContainsKey(point));
    }

    /// <summary>
    /// The first run's search without its rounds, which belong to one seed. Its finding that there is no transition stands only
    /// if every run's search of that system ended in the same way.
    /// </summary>
    private static SearchTrail PooledSearch(Run[] runs, SearchTrail first)
    {
        var searches = runs.Select(run => run.Sweep.Trails.FirstOrDefault(search => search.Goal.System == first.Goal.System));
        var allEndedAlike = searches.All(search => search?.Ending?.Outcome == first.Ending?.Outcome);
        return first.Pooled(allEndedAlike ? first.Ending : null);
    }

    private static void RequireDifferentSeeds(Run a, Run b)
    {
        if (a.Sweep.Seed != b.Sweep.Seed)
            return;
        throw Refusal([a, b], Invariant($"both have the seed {a.Sweep.Seed}, so the same bins would count twice. ")
            + "'hcspins merge' joins copies of one run");
    }

    private static void RequireSameFitSettings(Run a, Run b)
    {
        if (a.Sweep.Fit == b.Sweep.Fit)
            return;
        var differences = SettingsOf(a).Zip(SettingsOf(b))
            .Where(pair => pair.First != pair.Second)
            .Select(pair => $"{pair.First} against {pair.Second}")
            .DefaultIfEmpty("one sets a bound that the other leaves open");
        throw Refusal([a, b], $"their fit settings differ ({string.Join("; ", differences)}). Choose with --set fit.KEY=VALUE");

        // Each as KEY = VALUE.
        static IEnumerable<string> SettingsOf(Run run) => run.Analysis.Provenance.FitSettings
            .Split(['\n', ','], StringSplitOptions.TrimEntries).Where(setting => setting.Contains('='));
    }

    private static void RequireSameSchedule(Run a, Run b, Point point)
    {
        List<string> differences = [];
        foreach (var (column, ofA, ofB) in Provenance.ScheduleColumns.Zip(SettingsOf(a), SettingsOf(b)))
        {
            if (ofA != ofB)
                differences.Add($"{column.Replace('_', '-')} is {ofA} against {ofB}");
        }
        if (differences.Count > 0)
            throw Refusal([a, b], $"replicas need one schedule, but at {point} {string.Join(", and ", differences)}");

        // The runs may differ in their number of replicas.
        IEnumerable<string> SettingsOf(Run run) =>
            Provenance.Cells(run.Points[point] with { Replicas = 1 }).Select(cell => cell is "" ? "empty" : Invariant($"{cell}"));
    }

    private static SweepPoint WithAllReplicas(Run[] runs, Point point)
    {
        foreach (var run in runs.Skip(1))
            RequireSameSchedule(runs[0], run, point);
        return runs[0].Points[point] with { Replicas = runs.Sum(run => run.Points[point].Replicas) };
    }

    private static PointResult PooledResult(Run[] runs, SweepPoint pooled)
    {
        // Each run's own targets decided where it stopped, so none applies here.
        var accumulator = new PointAccumulator(pooled.Point, pooled.Schedule, replicas: pooled.Replicas);
        var replicasAdded = 0;
        var inheritedFlags = Warnings.None;
        var isComplete = true;
        foreach (var run in runs)
        {
            var analysis = run.Analysis;
            var point = run.Points[pooled.Point];
            inheritedFlags |= analysis.ResultOf(point, analysis.Accumulate(point)).Flags & ~CuredByMoreBins;
            isComplete &= analysis.HasAllBins(point);
            analysis.AddBins(point, accumulator, firstReplica: replicasAdded);
            replicasAdded += point.Replicas;
        }
        return accumulator.Result with { Flags = accumulator.Result.Flags | inheritedFlags, IsComplete = isComplete };
    }

    private static BadInputException Refusal(Run[] runs, string cause) =>
        new($"cannot pool {string.Join(" and ", runs.Select(run => run.Name))}: {cause}");

    private sealed record Run(string Name, RunAnalysis Analysis)
    {
        public Sweep Sweep => Analysis.Provenance.Sweep;

        public Dictionary<Point, SweepPoint> Points { get; } =
            Analysis.Provenance.Sweep.Points.ToDictionary(point => point.Point);
    }
}

using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>Runs with different seeds as one: the chains of the points that all of them have become replicas.</summary>
internal static class PooledRuns
{
    // More bins cure these, so the pooled bins decide them afresh. Any other doubt about one run is a doubt about the pool.
    private const Warnings Curable = Warnings.FewBins | Warnings.XiUndefined | Warnings.RareEvents;

    /// <param name="given">Each run, and what to call it in a refusal. Their order does not matter.</param>
    /// <exception cref="BadInputException">The runs cannot be pooled.</exception>
    public static Report Of(IEnumerable<(string Name, RunAnalysis Analysis)> given)
    {
        Run[] runs = [.. given.Select(one => new Run(one.Name, one.Analysis)).OrderBy(run => run.Sweep.Seed)];
        foreach (var (run, next) in runs.Zip(runs.Skip(1)))
            RequireAlike(run, next);

        var isCommon = runs.SelectMany(run => run.Points.Keys).Distinct().Order(Point.Order)
            .ToLookup(point => runs.All(run => run.Points.ContainsKey(point)));
        if (!isCommon[true].Any())
            throw Refusal(runs, "no point is in all of them");
        SweepPoint[] points = [.. isCommon[true].Select(point => Joined(runs, point))];

        var first = runs[0].Analysis.Provenance;
        var name = string.Join(" + ", runs.Select(run => run.Sweep.Name).Distinct());
        var provenance = first with
        {
            Sweep = first.Sweep with { Name = name, Points = points },
            Runs = [.. runs.Select(run => run.Sweep)],
            RunVersions = [.. runs.SelectMany(run => run.Analysis.Provenance.RunVersions).Distinct()],
            LeftOut = [.. isCommon[false]],
        };
        var results = SweepResults.From(
            points.Select(point => ResultOf(runs, point)), first.Sweep.Fit, [.. first.Sweep.Trails.Select(Pooled)]);
        return new Report(results, provenance, results.Points.All(point => point.IsComplete));

        // One seed's rounds are not the pool's. Its fit takes the common points, and a "none" must be every seed's.
        SearchTrail Pooled(SearchTrail own)
        {
            var all = runs.Select(run => run.Sweep.Trails.FirstOrDefault(other => other.Goal.System == own.Goal.System)).ToList();
            return own.Pooled(all.TrueForAll(other => other?.Ending?.Outcome == own.Ending?.Outcome) ? own.Ending : null);
        }
    }

    private static void RequireAlike(Run a, Run b)
    {
        if (a.Sweep.Seed == b.Sweep.Seed)
        {
            throw Refusal([a, b], Invariant($"both have the seed {a.Sweep.Seed}, so the same bins would count twice. ")
                + "'hcspins merge' joins copies of one run");
        }
        if (a.Sweep.Fit != b.Sweep.Fit)
        {
            var differences = Settings(a).Zip(Settings(b)).Where(pair => pair.First != pair.Second)
                .Select(pair => $"{pair.First} against {pair.Second}")
                .DefaultIfEmpty("one sets a bound that the other leaves open");
            throw Refusal(
                [a, b], $"their fit settings differ ({string.Join("; ", differences)}). Choose with --set fit.KEY=VALUE");
        }

        static IEnumerable<string> Settings(Run run) => run.Analysis.Provenance.FitSettings
            .Split(['\n', ','], StringSplitOptions.TrimEntries).Where(setting => setting.Contains('='));
    }

    private static SweepPoint Joined(Run[] runs, Point point)
    {
        var first = runs[0].Points[point];
        foreach (var run in runs.Skip(1))
        {
            string[] differences =
            [
                .. from one in Provenance.ScheduleColumns.Zip(Settings(first), Settings(run.Points[point]))
                   where one.Second != one.Third
                   select $"{one.First.Replace('_', '-')} is {one.Second} against {one.Third}",
            ];
            if (differences.Length > 0)
                throw Refusal([runs[0], run], $"replicas need one schedule, but at {point} {string.Join(", and ", differences)}");
        }
        return first with { Replicas = runs.Sum(run => run.Points[point].Replicas) };

        static IEnumerable<string> Settings(SweepPoint point) =>
            Provenance.Cells(point with { Replicas = 1 }).Select(cell => cell is "" ? "empty" : Invariant($"{cell}"));
    }

    private static PointResult ResultOf(Run[] runs, SweepPoint joined)
    {
        // Each run's own targets decided where it stopped, so none applies here.
        var pool = new PointAccumulator(joined.Point, joined.Schedule, replicas: joined.Replicas);
        var (replicas, flags, isComplete) = (0, Warnings.None, true);
        foreach (var (analysis, point) in runs.Select(run => (run.Analysis, run.Points[joined.Point])))
        {
            flags |= analysis.ResultOf(point, analysis.Accumulate(point)).Flags & ~Curable;
            isComplete &= analysis.HasAllBins(point);
            analysis.AddBins(point, pool, firstReplica: replicas);
            replicas += point.Replicas;
        }
        return pool.Result with { Flags = pool.Result.Flags | flags, IsComplete = isComplete };
    }

    private static BadInputException Refusal(Run[] runs, string cause) =>
        new($"cannot pool {string.Join(" and ", runs.Select(run => run.Name))}: {cause}");

    private sealed record Run(string Name, RunAnalysis Analysis)
    {
        public Sweep Sweep => Analysis.Provenance.Sweep;

        public Dictionary<Point, SweepPoint> Points { get; } = Analysis.Provenance.Sweep.Points.ToDictionary(one => one.Point);
    }
}

using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>Lists a sweep's points and estimates what they will cost. It writes nothing.</summary>
internal static class DryRun
{
    public static void Print(Sweep sweep, string directory, int workers)
    {
        using var store = RunStore.Exists(directory) ? RunStore.OpenReadOnly(directory) : null;
        sweep = store?.Reconcile(sweep) ?? sweep;
        List<PointPlan> plans = [.. sweep.Points.Select(point => new PointPlan(point, store))];

        Console.WriteLine(Messages.Printable($"{sweep.Name}: {StatusText.Contents(sweep)}, seed {sweep.Seed}, in {directory}"));
        Console.WriteLine();
        Console.WriteLine(string.Join('\n', Table(plans)));
        Console.WriteLine();
        Console.WriteLine(string.Join('\n', Totals(plans, Math.Max(1, workers))));
        foreach (var search in sweep.Searches)
            Console.WriteLine(string.Join('\n', SearchPreview.Of(search).Prepend("")));
        WarnOfMemory([.. plans, .. sweep.Searches.Select(Largest)], new RunOptions(directory).MemoryBytes);

        static PointPlan Largest(SweepSearch search) => new(SearchPreview.Largest(search), store: null);
    }

    // Only a warning, since the sweep may be meant for another machine.
    private static void WarnOfMemory(List<PointPlan> plans, long available)
    {
        var tooLarge = plans.FindAll(plan => plan.Cost.MemoryBytes > available && plan.Seconds > 0);
        if (tooLarge.MaxBy(plan => plan.Cost.MemoryBytes) is not { } largest)
            return;
        Messages.Warning($"this machine would give up on {Units.Count(tooLarge.Count, "point")}: {largest.Point.Point} needs "
            + $"{Units.Bytes(largest.Cost.MemoryBytes)} of memory, and {Units.Bytes(available)} are available");
    }

    private static IEnumerable<string> Table(List<PointPlan> plans) => new TextTable<PointPlan>(plans)
        .With("model", plan => plan.Point.Point.Model)
        .With("L", plan => plan.Point.Point.Size, alignRight: true)
        .With("update", plan => Values.Name(plan.Schedule.Update))
        .With("moves", plan => plan.Schedule.Step.Moves + plan.Schedule.Step.AimedMoves, alignRight: true)
        .With("start", plan => Values.Name(plan.Schedule.Start))
        .With("thermalization", plan => plan.Schedule.Thermalization, alignRight: true)
        .With("bin-size", plan => plan.Schedule.BinSize, alignRight: true)
        .With("bins", plan => (plan.Point.TargetErrors.Count > 0 ? "≤" : "") + plan.Point.Bins, alignRight: true)
        .With("replicas", plan => plan.Point.Replicas, alignRight: true)
        .With("measure", plan => plan.Schedule.Measure == Measure.None ? null : MeasureNames.Join(plan.Schedule.Measure, ", "))
        .With("stored", plan => plan.StoredBins > 0 ? plan.StoredBins : null, alignRight: true)
        .With("again", plan => plan.RepeatedBins > 0 ? plan.RepeatedBins : null, alignRight: true)
        .With("CPU time", plan => Units.Time(plan.Seconds), alignRight: true)
        .Lines();

    private static IEnumerable<string> Totals(List<PointPlan> plans, int workers)
    {
        var cpuSeconds = plans.Sum(plan => plan.Seconds);
        // A chain cannot be split between workers.
        var wallSeconds = Math.Max(cpuSeconds / workers, plans.Max(plan => plan.LongestChainSeconds));
        var largestChainsBytes = plans.SelectMany(plan => Enumerable.Repeat(plan.Cost.MemoryBytes, plan.Point.Replicas))
            .OrderDescending().Take(workers);

        yield return $"Time    {Units.Time(wallSeconds)} on {Units.Count(workers, "worker")} "
            + $"({Units.Time(cpuSeconds)} of CPU time)";
        yield return $"Disk    {Units.Bytes(plans.Sum(plan => plan.DiskBytes))}";
        yield return $"Memory  {Units.Bytes(largestChainsBytes.Sum())} for the lattices that run at a time";
        yield return "These are rough estimates for a recent x86 core."
            + (plans.Any(plan => plan.Point.TargetErrors.Count > 0) ? " Points that reach their target errors take less." : "")
            + (plans.Any(plan => plan.Point.IsSought) ? " They leave out a search's later rounds." : "");
    }

    /// <summary>What is stored of one point, and what the rest will cost.</summary>
    private sealed class PointPlan(SweepPoint point, RunStore? store)
    {
        private readonly int[] _storedByReplica =
        [
            .. Enumerable.Range(0, point.Replicas)
                .Select(replica => Narrowing.Sources(point).Max(source => store?.BinCount(source, replica) ?? 0)),
        ];

        public SweepPoint Point => point;

        public Schedule Schedule => point.Schedule;

        public ChainCost Cost { get; } = ChainCost.Of(point.Point, point.Schedule);

        public long StoredBins => _storedByReplica.Sum(bins => (long)bins);

        public long RepeatedBins { get; } = store is null ? 0 : StandIns.BinsToRepeat(store.Chains, point);

        public double Seconds => _storedByReplica.Sum(SecondsAfter);

        public double LongestChainSeconds => _storedByReplica.Max(SecondsAfter);

        public double DiskBytes => point.Replicas * ((double)point.Bins * Cost.BinBytes + Cost.CheckpointBytes);

        private double SecondsAfter(int storedBins)
        {
            var measuredSteps = (double)(point.Bins - storedBins) * Schedule.BinSize;
            var thermalization = storedBins == 0 ? Schedule.Thermalization : 0;
            return Cost.SecondsPerStep * (measuredSteps + thermalization);
        }
    }
}

namespace HardcoreSpins.Actors;

/// <summary>One chain of a sweep, and what it is expected to cost.</summary>
/// <param name="Number">Its place in the sweep, which breaks ties.</param>
internal sealed record ChainPlan(int Number, ChainId Id, long Seed, SweepPoint Point, ChainCost Cost)
{
    public ChainSpec Spec => new(Seed, Point.Point, Point.Schedule, Id.Replica);

    /// <summary>The chains of the listed points. Those of a search come round by round.</summary>
    public static List<ChainPlan> AllOf(Sweep sweep)
    {
        var plans = new List<ChainPlan>();
        foreach (var point in sweep.Listed)
        {
            var cost = ChainCost.Of(point.Point, point.Schedule);
            foreach (var id in Enumerable.Range(0, point.Replicas).Select(point.ChainOf))
                plans.Add(new ChainPlan(plans.Count, id, sweep.Seed, point, cost));
        }
        return plans;
    }

    /// <summary>The steps from the chain's start until it has so many bins, thermalization included.</summary>
    public long StepsUntil(int bins) => Point.Schedule.Thermalization + (long)bins * Point.Schedule.BinSize;

    /// <summary>The whole bins that the chain has after so many steps from its start.</summary>
    public int BinsAfter(long steps) =>
        (int)Math.Clamp((steps - Point.Schedule.Thermalization) / Point.Schedule.BinSize, 0, int.MaxValue);

    /// <summary>Why the chain does not fit in this much memory, or null if it does.</summary>
    public string? LackOfMemory(long bytes)
    {
        const long Megabyte = 1_000_000;
        if (Cost.MemoryBytes <= bytes)
            return null;
        return FormattableString.Invariant(
            $"it needs {Cost.MemoryBytes / Megabyte} MB of memory, and {bytes / Megabyte} MB are available");
    }

    public override string ToString() => Point.Replicas == 1 ? $"{Point.Point}" : $"{Point.Point}, replica {Id.Replica}";
}

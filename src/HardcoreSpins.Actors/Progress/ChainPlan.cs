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

    public long StepsUntil(int bins) => Point.Schedule.Thermalization + (long)bins * Point.Schedule.BinSize;

    public int BinsAfter(long steps) =>
        (int)Math.Clamp((steps - Point.Schedule.Thermalization) / Point.Schedule.BinSize, 0, int.MaxValue);

    /// <summary>Why the chain does not fit in this much memory, or null if it does.</summary>
    public string? LackOfMemory(long bytes) => Cost.MemoryBytes <= bytes ? null : FormattableString.Invariant(
        $"it needs {Cost.MemoryBytes / 1_000_000} MB of memory, and {bytes / 1_000_000} MB are available");

    public override string ToString() => Point.Replicas == 1 ? $"{Point.Point}" : $"{Point.Point}, replica {Id.Replica}";
}

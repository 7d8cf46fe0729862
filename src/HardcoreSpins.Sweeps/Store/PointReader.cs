using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps;

/// <summary>Feeds one point's stored bins to its analysis, each bin once. Not thread-safe.</summary>
internal sealed class PointReader(ChainStore store, SweepPoint point)
{
    private readonly ChainId[] chains =
        [.. Enumerable.Range(0, point.Replicas).Select(replica => new ChainId(point.Point.Key, replica))];
    private readonly int[] generations = new int[point.Replicas];

    // Only a point in progress needs an accumulator, and most points of a large sweep are waiting or done.
    private PointAccumulator? accumulator;
    private PointResult? final;

    public SweepPoint Point => point;

    /// <summary>The bins that each replica needs: the ceiling, until the target errors are met.</summary>
    public int BinsNeeded { get; private set; } = point.Bins;

    public PointResult Result => final ?? (accumulator ?? NewAccumulator()).Result;

    public void CatchUp()
    {
        for (var replica = 0; replica < chains.Length; replica++)
        {
            // A discarded chain must leave the averages.
            if (store[chains[replica]].Generation is var generation && generation != generations[replica])
                (generations[replica], accumulator, final, BinsNeeded) = (generation, null, null, point.Bins);
        }
        if (final is not null || (accumulator is null && chains.All(chain => store[chain].Bins == 0)))
            return;

        accumulator ??= NewAccumulator();
        int certain;
        do
        {
            certain = accumulator.BinsCertain;
            for (var replica = 0; replica < chains.Length; replica++)
                Read(accumulator, replica, certain);
        }
        while (accumulator.BinsCertain > certain);

        BinsNeeded = accumulator.BinsWanted;
        if (accumulator.IsComplete)
            (final, accumulator) = (accumulator.Result, null);
    }

    private PointAccumulator NewAccumulator() => new(point.Point, point.Schedule, point.Bins, point.Replicas, point.TargetErrors);

    private void Read(PointAccumulator into, int replica, int until)
    {
        var next = into.NextBin(replica);
        while (next < until && store.Read(chains[replica], generations[replica], next) is { } run)
        {
            foreach (var means in run.Take(until - next).Means)
                into.Add(replica, new Bin(next++, means));
        }
    }
}

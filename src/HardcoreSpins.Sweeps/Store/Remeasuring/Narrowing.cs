namespace HardcoreSpins.Sweeps;

/// <summary>
/// Removing a measurement costs no work. Measuring does not change a chain, so the bins and the checkpoint of one that measured
/// more give exactly those of one that measures less, on every node alike.
/// </summary>
internal static class Narrowing
{
    /// <summary>The point, and its variants that measure all that it does.</summary>
    public static IEnumerable<SweepPoint> Sources(SweepPoint point) => Wider(point).Prepend(point);

    /// <summary>Takes each chain of the sweep as far as those that measure more. It may be interrupted and repeated.</summary>
    public static void Apply(ChainStore store, Sweep sweep)
    {
        var chains =
            from point in sweep.Points
            from wider in Wider(point)
            from replica in Enumerable.Range(0, point.Replicas)
            select (point, wider, replica);
        foreach (var (point, wider, replica) in chains)
        {
            var source = store[wider.ChainOf(replica)];
            var target = point.ChainOf(replica);

            // A chain that was discarded or restarted may owe its fault to this very source.
            if (store[target].Generation > 0)
                continue;
            CopyBins(store, source, target, BinLayout.For(point.Point, wider.Schedule).SlotsKeptBy(point.Schedule.Measure));
            if (source.Steps > store[target].Steps)
                CopyCheckpoint(store, source, target, new(sweep.Seed, point.Point, wider.Schedule, replica), point.Schedule);
        }
    }

    private static IEnumerable<SweepPoint> Wider(SweepPoint point) => point.Variants()
        .Where(other => other.Schedule != point.Schedule && other.Schedule.Measure.HasFlag(point.Schedule.Measure));

    private static void CopyBins(ChainStore store, ChainState source, ChainId target, int[] slots)
    {
        while (true)
        {
            var held = store[target];
            if (store.Read(source.Chain, source.Generation, held.Bins) is not { } run)
                return;
            var means = run.Means.Select(bin => Array.ConvertAll(slots, slot => bin[slot])).ToList();
            store.Append(target, held.Generation, new BinRun(held.Bins, held.Digest, means));
        }
    }

    private static void CopyCheckpoint(ChainStore store, ChainState source, ChainId target, ChainSpec wider, Schedule narrower)
    {
        using var checkpoint = store.OpenCheckpoint(source.Chain)!;
        using var copy = store.CreateCheckpoint();
        try
        {
            Chain.Narrow(wider, narrower.Measure, checkpoint, copy);
        }
        catch (Exception unusable) when (unusable is InvalidDataException or EndOfStreamException)
        {
            // The chain then begins at its first step, and keeps its bins.
            return;
        }
        copy.EndPart();

        // A checkpoint carries the digest of the bins before it, and the narrower bins have another.
        var held = store[target];
        var mark = checkpoint.Mark;
        var digest = store.Read(target, held.Generation, mark.NextBin)?.DigestBefore ?? held.Digest;
        store.Keep(target, held.Generation, mark with { Digest = digest, Parts = copy.Parts }, copy);
    }
}

using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>
/// A run's stored bins, analysed again: with the sweep's fit settings, and perhaps without each chain's first bins.
/// </summary>
/// <param name="stored">Streams one replica's bins of a point, in order.</param>
internal sealed class RunAnalysis(Provenance provenance, Func<SweepPoint, int, IEnumerable<Bin>> stored)
{
    // How many of each replica's stored bins count. Those past a target's stopping bin do not.
    private readonly Dictionary<Point, Count> _counted = [];
    private SweepResults? _results;

    public RunAnalysis(Provenance provenance, RunStore store)
        : this(
            provenance with { Sweep = StandIns.In(store.Chains, provenance.Sweep) },
            (point, replica) => store.ReadBins(point, replica))
    {
    }

    public Provenance Provenance => provenance;

    public SweepResults Results => _results ??= SweepResults.From(
        provenance.Sweep.Points.Select(point => ResultOf(point, Accumulate(point))), provenance.Sweep.Fit,
        provenance.Sweep.Trails);

    public bool IsComplete => provenance.Sweep.Points.All(HasAllBins);

    public Report Report => new(Results, provenance, IsComplete);

    public bool HasAllBins(SweepPoint point) => !point.IsStandIn && Counted(point).IsComplete;

    /// <summary>The bins behind a point's result, with their stored indices.</summary>
    public IEnumerable<Bin> Bins(SweepPoint point, int replica) =>
        stored(point, replica).Take(Counted(point).Ends[replica]).Skip(provenance.DroppedBins);

    public int BinCount(SweepPoint point, int replica) => Math.Max(0, Counted(point).Ends[replica] - provenance.DroppedBins);

    public PointAccumulator Accumulate(SweepPoint point)
    {
        if (provenance.DroppedBins == 0)
            return AsRun(point);

        // The run's own bins decided where it stopped, so dropping some must not apply the targets again.
        var accumulator = new PointAccumulator(point.Point, point.Schedule, replicas: point.Replicas);
        AddBins(point, accumulator);
        return accumulator;
    }

    /// <summary>Adds the <see cref="Bins"/> of each replica, numbered from 0.</summary>
    public void AddBins(SweepPoint point, PointAccumulator accumulator, int firstReplica = 0)
    {
        for (var replica = 0; replica < point.Replicas; replica++)
        {
            foreach (var bin in Bins(point, replica))
                accumulator.Add(firstReplica + replica, bin with { Index = bin.Index - provenance.DroppedBins });
        }
    }

    /// <summary>Whether a target was missed is a fact about the run, which dropping bins does not change.</summary>
    public PointResult ResultOf(SweepPoint point, PointAccumulator accumulated) =>
        accumulated.Result with { Flags = accumulated.Result.Flags | Counted(point).TargetMissed };

    /// <summary>A point's flags, as the results spell them.</summary>
    public string FlagsOf(SweepPoint point) => string.Join(' ', ResultOf(point, Accumulate(point)).FlagNames);

    private Count Counted(SweepPoint point)
    {
        if (!_counted.ContainsKey(point.Point))
            AsRun(point);
        return _counted[point.Point];
    }

    private PointAccumulator AsRun(SweepPoint point)
    {
        // The replicas take turns, because with targets the bins of one that is ahead wait in memory.
        var accumulator = new PointAccumulator(point.Point, point.Schedule, point.Bins, point.Replicas, point.TargetErrors);
        var chains = Enumerable.Range(0, point.Replicas)
            .Select(replica => (Replica: replica, Bins: stored(point, replica).GetEnumerator())).ToList();
        while (chains.Count > 0)
            chains.RemoveAll(chain => !chain.Bins.MoveNext() || !accumulator.Add(chain.Replica, chain.Bins.Current));

        int[] ends = [.. Enumerable.Range(0, point.Replicas)
            .Select(replica => Math.Min(accumulator.NextBin(replica), accumulator.BinsCertain))];
        _counted[point.Point] = new(ends, accumulator.IsComplete, accumulator.Result.Flags & Warnings.TargetMissed);
        return accumulator;
    }

    private sealed record Count(int[] Ends, bool IsComplete, Warnings TargetMissed);
}

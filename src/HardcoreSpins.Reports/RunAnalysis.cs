using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>
/// A run's stored bins, analysed again: with the sweep's fit settings, and perhaps without each chain's first bins.
/// </summary>
/// <param name="storedBins">Streams one replica's bins of a point, in order.</param>
internal sealed class RunAnalysis(Provenance provenance, Func<SweepPoint, int, IEnumerable<Bin>> storedBins)
{
    // Of each point that has been replayed so far.
    private readonly Dictionary<Point, Outcome> _outcomes = [];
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

    public bool HasAllBins(SweepPoint point) => !point.IsStandIn && OutcomeOf(point).IsComplete;

    /// <summary>The bins behind a point's result, with their stored indices.</summary>
    public IEnumerable<Bin> Bins(SweepPoint point, int replica) =>
        storedBins(point, replica).Take(OutcomeOf(point).CountedBins[replica]).Skip(provenance.DroppedBins);

    public int BinCount(SweepPoint point, int replica) =>
        Math.Max(0, OutcomeOf(point).CountedBins[replica] - provenance.DroppedBins);

    /// <summary>A new accumulator that holds the point's <see cref="Bins"/>.</summary>
    public PointAccumulator Accumulate(SweepPoint point)
    {
        if (provenance.DroppedBins == 0)
            return Replay(point);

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
        accumulated.Result with { Flags = accumulated.Result.Flags | OutcomeOf(point).TargetMissed };

    /// <summary>A point's flags, as the results spell them.</summary>
    public string FlagsOf(SweepPoint point) => string.Join(' ', ResultOf(point, Accumulate(point)).FlagNames);

    private Outcome OutcomeOf(SweepPoint point)
    {
        if (!_outcomes.ContainsKey(point.Point))
            Replay(point);
        return _outcomes[point.Point];
    }

    /// <summary>Accumulates a point's stored bins as the run did, with its targets, and remembers the outcome.</summary>
    private PointAccumulator Replay(SweepPoint point)
    {
        var accumulator = new PointAccumulator(point.Point, point.Schedule, point.Bins, point.Replicas, point.TargetErrors);
        var replicas = Enumerable.Range(0, point.Replicas);

        // The replicas take turns, because with targets the bins of one that is ahead wait in memory.
        var waiting = new Queue<(int Replica, IEnumerator<Bin> Bins)>(
            replicas.Select(replica => (replica, storedBins(point, replica).GetEnumerator())));
        while (waiting.TryDequeue(out var chain))
        {
            if (!chain.Bins.MoveNext())
                continue;
            var wasAccepted = accumulator.Add(chain.Replica, chain.Bins.Current);
            if (wasAccepted)
                waiting.Enqueue(chain);
        }

        int[] countedBins = [.. replicas.Select(replica => Math.Min(accumulator.NextBin(replica), accumulator.BinsCertain))];
        var targetMissed = accumulator.Result.Flags & Warnings.TargetMissed;
        _outcomes[point.Point] = new Outcome(countedBins, accumulator.IsComplete, targetMissed);
        return accumulator;
    }

    /// <summary>How the run left a point, whatever bins this analysis drops.</summary>
    /// <param name="CountedBins">How many of each replica's stored bins count. Those past a target's stopping bin do not.</param>
    /// <param name="TargetMissed">That flag, or none.</param>
    private sealed record Outcome(int[] CountedBins, bool IsComplete, Warnings TargetMissed);
}

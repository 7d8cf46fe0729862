using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps;

/// <summary>Feeds one point's stored bins to its analysis. Not thread-safe.</summary>
internal sealed class PointReader(ChainStore store, SweepPoint point)
{
    // So many bins are read again in about the time of one analysis.
    private const int FewBins = 4096;

    private readonly ChainId[] _chains = [.. Enumerable.Range(0, point.Replicas).Select(point.ChainOf)];

    // Of each chain when it was last read.
    private readonly int[] _generations = new int[point.Replicas];

    // At most one of these three is set: while the point is in progress, once it is complete, or while it rests. None is set
    // before its first bin. An accumulator is large, and most points of a large sweep are waiting or done.
    private PointAccumulator? _accumulator;
    private PointResult? _final;
    private PointResult? _resting;

    // Reads the point's bins with other measurements, for as long as those give the better result.
    private PointReader? _standIn;

    public SweepPoint Point => point;

    public string Key => _chains[0].PointKey();

    /// <summary>Whose bins give the <see cref="Result"/>: the point's, or those of its stand-in.</summary>
    public SweepPoint Shown => _standIn?.Point ?? point;

    /// <summary>The bins that each replica needs: the ceiling, until the target errors are met.</summary>
    public int BinsNeeded { get; private set; } = point.Bins;

    public PointResult Result => _standIn?.Result ?? _final ?? _resting ?? (_accumulator ?? NewAccumulator()).Result;

    public void CatchUp()
    {
        ReadOwnBins();
        var standIn = _final is null ? StandIns.For(store, point) : null;
        if (standIn != _standIn?.Point)
            _standIn = standIn is null ? null : new PointReader(store, standIn);
        _standIn?.CatchUp();
    }

    /// <summary>Keeps only the result of a point with few bins, until <see cref="CatchUp"/> reads them again.</summary>
    public void Rest()
    {
        if (_accumulator is null || _chains.Sum(chain => (long)store[chain].Bins) > FewBins)
            return;
        _resting = _accumulator.Result;
        _accumulator = null;
    }

    private void ReadOwnBins()
    {
        _resting = null;
        ForgetDiscardedChains();
        var hasNotBegun = _accumulator is null && _chains.All(chain => store[chain].Bins == 0);
        if (_final is not null || hasNotBegun)
            return;

        _accumulator ??= NewAccumulator();
        // A target error may stop the point, so bins are read only as far as they are certain to be needed.
        int certain;
        do
        {
            certain = _accumulator.BinsCertain;
            for (var replica = 0; replica < _chains.Length; replica++)
                Read(_accumulator, replica, certain);
        }
        while (_accumulator.BinsCertain > certain);

        BinsNeeded = _accumulator.BinsWanted;
        if (_accumulator.IsComplete)
        {
            _final = _accumulator.Result with { IsComplete = !point.IsStandIn };
            _accumulator = null;
        }
    }

    /// <summary>A discarded chain must leave the averages, so the point is then read again from its first bin.</summary>
    private void ForgetDiscardedChains()
    {
        for (var replica = 0; replica < _chains.Length; replica++)
        {
            var generation = store[_chains[replica]].Generation;
            if (generation == _generations[replica])
                continue;
            _generations[replica] = generation;
            _accumulator = null;
            _final = null;
            BinsNeeded = point.Bins;
        }
    }

    private PointAccumulator NewAccumulator() => new(point.Point, point.Schedule, point.Bins, point.Replicas, point.TargetErrors);

    private void Read(PointAccumulator into, int replica, int until)
    {
        var next = into.NextBin(replica);
        while (next < until && store.Read(_chains[replica], _generations[replica], next) is { } run)
        {
            foreach (var means in run.Take(until - next).Means)
            {
                into.Add(replica, new Bin(next, means));
                next++;
            }
        }
    }
}

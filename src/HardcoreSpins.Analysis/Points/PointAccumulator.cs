namespace HardcoreSpins.Analysis;

/// <summary>
/// Takes one point's bins as they come and gives its result at any time, in memory and time that do not grow with their number.
/// The result does not depend on the order of the replicas' turns, on earlier questions or on the machine. Not thread-safe.
/// </summary>
public sealed class PointAccumulator
{
    private const int BlocksOfAPoint = 256;
    private const int FewestBlocksOfAReplica = 16;

    private readonly Point _point;
    private readonly Schedule _schedule;
    private readonly BinLayout _layout;
    private readonly IReadOnlyList<TargetError> _targets;

    // Each replica's bins that count. None has more than _nextCheck.
    private readonly BlockSeries[] _series;

    // The bins of replicas that ran past the next check. They count only if the point does not stop there.
    private readonly Queue<double[]>[] _waiting;

    // The bins that every replica must have when the targets are next examined. Without targets that never happens.
    private long _nextCheck;

    // The replicas that have so many. The last one to arrive sets off the check, so between calls these are never all.
    private int _replicasAtCheck;

    // The analysis of _series; null if a bin has been added since.
    private PointResult? _result;

    /// <param name="bins">Bins for each replica; their ceiling if there are targets. Later ones are ignored.</param>
    /// <param name="replicas">On a lattice with disorder, each is a sample of its own.</param>
    /// <param name="targets">Errors at which to stop early.</param>
    public PointAccumulator(
        Point point, Schedule schedule, int bins = int.MaxValue, int replicas = 1, IReadOnlyList<TargetError>? targets = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(bins);
        ArgumentOutOfRangeException.ThrowIfLessThan(replicas, 1);
        _point = point;
        _schedule = schedule;
        _targets = targets ?? [];
        BinsWanted = bins;
        var unknown = _targets.FirstOrDefault(target => !Observables.MeasuredAt(point, schedule).Contains(target.Observable));
        if (unknown is not null)
            throw new ModelException($"there is a target error for {unknown.Observable}, which is not measured at {point}");

        _layout = BinLayout.For(point, schedule);
        // A full series joins its blocks in pairs, so their number is even.
        var capacity = Math.Max(FewestBlocksOfAReplica, BlocksOfAPoint / replicas / 2 * 2);
        _series = [.. Enumerable.Range(0, replicas).Select(_ => new BlockSeries(_layout.Length, capacity))];
        _waiting = [.. _series.Select(_ => new Queue<double[]>())];
        _nextCheck = _targets.Count > 0 ? StoppingRule.FirstCheck(replicas) : long.MaxValue;
    }

    /// <summary>Bins for each replica: the ceiling, until the targets are met, and from then on the stopping bin.</summary>
    public int BinsWanted { get; private set; }

    /// <summary>
    /// Every replica is sure to need this many bins. Work past it may turn out to be wasted, and its bins wait in memory
    /// for the slowest replica.
    /// </summary>
    public int BinsCertain => (int)Math.Min(BinsWanted, _nextCheck);

    public bool IsComplete => _series.All(replica => replica.Count == BinsWanted);

    /// <summary>The estimates from the bins so far.</summary>
    public PointResult Result => _result ??= Analyse();

    /// <summary>For observables of your own. It is valid until the next bin is added.</summary>
    public Jackknife Jackknife => new(_series, _layout.Length, areSamples: _point.Model.Geometry.HasDisorder);

    /// <summary>The index of the bin that a replica must add next.</summary>
    public int NextBin(int replica) => _series[replica].Count + _waiting[replica].Count;

    /// <summary>Adds a replica's next bin. One that was added before, or that is not wanted, is ignored.</summary>
    /// <returns>Whether the bin was taken.</returns>
    /// <exception cref="ArgumentException">An earlier bin of that replica is missing, or the bin has another layout.</exception>
    public bool Add(int replica, Bin bin)
    {
        if (replica >= _series.Length || bin.Index >= BinsWanted || bin.Index < NextBin(replica))
            return false;
        if (bin.Index > NextBin(replica))
            throw new ArgumentException($"Bin {bin.Index} of {_point} came before bin {NextBin(replica)} of the same replica.");
        if (bin.Means.Length != _layout.Length)
            throw new ArgumentException($"A bin of {_point} has {bin.Means.Length} means instead of {_layout.Length}.");

        if (bin.Index < _nextCheck)
            Admit(replica, bin.Means);
        else
            _waiting[replica].Enqueue(bin.Means);
        while (_replicasAtCheck == _series.Length)
            Check();
        return true;
    }

    private PointResult Analyse()
    {
        var found = PointAnalysis.Of(_point, _schedule, _layout, Jackknife) with { IsComplete = IsComplete };
        var meetsTargets = _targets.All(target => found[target.Observable] is { } estimate && target.IsMetBy(estimate));
        return IsComplete && !meetsTargets ? found with { Flags = found.Flags | Warnings.TargetMissed } : found;
    }

    private void Admit(int replica, double[] means)
    {
        _series[replica].Add(means);
        _result = null;
        if (_series[replica].Count == _nextCheck)
            _replicasAtCheck++;
    }

    private void Check()
    {
        _replicasAtCheck = 0;
        if (StoppingRule.Stops(_targets, Observables.For(_point, _layout), Jackknife))
        {
            BinsWanted = (int)_nextCheck;
            Array.ForEach(_waiting, bins => bins.Clear());
            return;
        }

        _nextCheck = StoppingRule.CheckAfter(_nextCheck);
        for (var replica = 0; replica < _series.Length; replica++)
        {
            while (_series[replica].Count < _nextCheck && _waiting[replica].TryDequeue(out var means))
                Admit(replica, means);
        }
    }
}

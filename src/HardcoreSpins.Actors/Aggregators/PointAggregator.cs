using Akka.Actor;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>
/// Merges the bins of some points as they reach the store, and says when a point has met its target errors.
/// </summary>
internal sealed class PointAggregator : GuardedActor
{
    // With more points than this, each reader frees its blocks of bins after use. Keeping them would take hundreds of MB in a
    // large sweep.
    private const int MostPointsKeptInMemory = 100;

    private readonly Action<IEvent> _tell;
    private readonly Dictionary<string, PointReader> _points;

    // The points that have changed in the store since they were read. While there are any, a CatchUpNow is in the mailbox.
    private readonly HashSet<PointReader> _behind = [];

    public PointAggregator(ChainStore store, SweepPoint[] points, Action<IEvent> tell, Action<Exception> fail) : base(fail)
    {
        _tell = tell;
        _points = points.Select(point => new PointReader(store, point)).ToDictionary(reader => reader.Key);
        // Catching up visits every replica of a point, so all the changes that are queued already share one visit.
        Receive<ChainState>(state =>
        {
            if (_points.TryGetValue(state.Chain.PointKey(), out var reader) && _behind.Add(reader))
                Self.Tell(new CatchUpNow());
        });
        Receive<CatchUpNow>(_ => CatchUp());
        Receive<Collect>(_ =>
        {
            CatchUp();
            TellExpectedBins();
            Sender.Tell(new Collected([.. _points.Values.Select(reader => reader.Result)]));
        });
    }

    protected override void PreStart()
    {
        foreach (var reader in _points.Values)
        {
            CatchUp(reader);
            if (reader.Point.TargetErrors.Count > 0)
                _tell(new BinsNeeded(reader.Point, reader.BinsNeeded));
        }
    }

    private void CatchUp()
    {
        foreach (var reader in _behind)
        {
            var before = reader.BinsNeeded;
            CatchUp(reader);
            if (reader.BinsNeeded != before)
                _tell(new BinsNeeded(reader.Point, reader.BinsNeeded));
        }
        _behind.Clear();
    }

    private void CatchUp(PointReader reader)
    {
        reader.CatchUp();
        if (_points.Count > MostPointsKeptInMemory)
            reader.Rest();
    }

    private void TellExpectedBins()
    {
        foreach (var reader in _points.Values.Where(reader => reader.Point.TargetErrors.Count > 0 && !reader.Result.IsComplete))
        {
            if (Outlook.BinsExpected(reader.Point, reader.Result) is { } bins)
                _tell(new BinsExpected(reader.Point, bins));
        }
    }

    private sealed record CatchUpNow;
}

/// <summary>Asks an aggregator for its results as they stand. It answers with <see cref="Collected"/>.</summary>
internal sealed record Collect;

/// <param name="Search">The one that chose these points, if any did.</param>
internal sealed record Collected(PointResult[] Results, SearchTrail? Search = null);

using Akka.Actor;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>
/// Merges the bins of some points as they reach the store, and says when a point has met its target errors.
/// </summary>
internal sealed class PointAggregator : GuardedActor
{
    // Beyond so many points, the blocks of all that are in progress would take hundreds of MB in the whole sweep.
    private const int Crowd = 100;

    private readonly Action<IEvent> _tell;
    private readonly Dictionary<string, PointReader> _points;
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
            Foresee();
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
        if (_points.Count > Crowd)
            reader.Rest();
    }

    private void Foresee()
    {
        foreach (var reader in _points.Values.Where(reader => reader.Point.TargetErrors.Count > 0 && !reader.Result.IsComplete))
        {
            if (Outlook.BinsExpected(reader.Point, reader.Result) is { } bins)
                _tell(new BinsExpected(reader.Point, bins));
        }
    }

    private sealed record CatchUpNow;
}

internal sealed record Collect;

/// <param name="Search">The one that chose these points, if any did.</param>
internal sealed record Collected(PointResult[] Results, SearchTrail? Search = null);

using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>What was asked of a point, and what it has given so far.</summary>
internal sealed record PointProgress(SweepPoint Asked, PointResult Result);

/// <summary>A run's points by their keys, in order. It is built again only when the results have changed.</summary>
internal sealed class PointIndex
{
    // Guards all the fields.
    private readonly Lock _lock = new();

    // What the index was built from; null before the first call.
    private Sweep? _sweep;
    private SweepResults? _results;

    // The points of _sweep with empty results. They are kept so that a point without bins stays the same object, and is not
    // sent to the pages again.
    private (string Key, PointProgress Progress)[] _unstarted = [];

    // Replaced and never changed, since callers read it outside the lock.
    private OrderedDictionary<string, PointProgress> _points = [];

    public OrderedDictionary<string, PointProgress> Of(RunStatus status)
    {
        lock (_lock)
        {
            var isNewSweep = !ReferenceEquals(_sweep, status.Sweep);
            var hasNewResults = !ReferenceEquals(_results, status.Results);
            if (isNewSweep)
                _unstarted = [.. status.Sweep.Points.Select(asked => (asked.Point.Key, Unstarted(asked)))];
            if (isNewSweep || hasNewResults)
                _points = WithResults(status.Results ?? SweepResults.Empty);
            _sweep = status.Sweep;
            _results = status.Results;
            return _points;
        }
    }

    private static PointProgress Unstarted(SweepPoint asked) => new(asked, new PointResult(asked.Point, 0));

    private OrderedDictionary<string, PointProgress> WithResults(SweepResults results)
    {
        var resultsByPoint = results.Points.ToDictionary(result => result.Point);
        var points = new OrderedDictionary<string, PointProgress>(_unstarted.Length);
        foreach (var (key, unstarted) in _unstarted)
        {
            var result = resultsByPoint.GetValueOrDefault(unstarted.Asked.Point);
            points[key] = result is null ? unstarted : unstarted with { Result = result };
        }
        return points;
    }
}

using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>What was asked of a point, and what it has given so far.</summary>
internal sealed record PointProgress(SweepPoint Asked, PointResult Result);

/// <summary>A run's points by their keys, in order. It is built again only when the results have changed.</summary>
internal sealed class PointIndex
{
    private readonly Lock _gate = new();
    private Sweep? _sweep;
    private SweepResults? _results;
    private (string Key, PointProgress Progress)[] _unstarted = [];
    private OrderedDictionary<string, PointProgress> _points = [];

    public OrderedDictionary<string, PointProgress> Of(RunStatus status)
    {
        lock (_gate)
        {
            if (ReferenceEquals(_sweep, status.Sweep) && ReferenceEquals(_results, status.Results))
                return _points;
            if (!ReferenceEquals(_sweep, status.Sweep))
                _unstarted = [.. status.Sweep.Points.Select(
                    asked => (asked.Point.Key, new PointProgress(asked, new PointResult(asked.Point, 0))))];
            (_sweep, _results) = (status.Sweep, status.Results);

            var found = (_results?.Points ?? []).ToDictionary(result => result.Point);
            _points = new OrderedDictionary<string, PointProgress>(_unstarted.Length);
            foreach (var (key, progress) in _unstarted)
                _points[key] = found.TryGetValue(progress.Asked.Point, out var result)
                    ? progress with { Result = result }
                    : progress;
            return _points;
        }
    }
}

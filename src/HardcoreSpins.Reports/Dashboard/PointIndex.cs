using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>What was asked of a point, and what it has given so far.</summary>
internal sealed record PointProgress(SweepPoint Asked, PointResult Result);

/// <summary>A run's points by their keys, in order. It is built again only when the results have changed.</summary>
internal sealed class PointIndex
{
    private readonly Lock gate = new();
    private Sweep? sweep;
    private SweepResults? results;
    private (string Key, PointProgress Progress)[] unstarted = [];
    private OrderedDictionary<string, PointProgress> points = [];

    public OrderedDictionary<string, PointProgress> Of(RunStatus status)
    {
        lock (gate)
        {
            if (ReferenceEquals(sweep, status.Sweep) && ReferenceEquals(results, status.Results))
                return points;
            if (!ReferenceEquals(sweep, status.Sweep))
                unstarted = [.. status.Sweep.Points.Select(
                    asked => (asked.Point.Key, new PointProgress(asked, new PointResult(asked.Point, 0))))];
            (sweep, results) = (status.Sweep, status.Results);

            var found = (results?.Points ?? []).ToDictionary(result => result.Point);
            points = new OrderedDictionary<string, PointProgress>(unstarted.Length);
            foreach (var (key, progress) in unstarted)
                points[key] = found.TryGetValue(progress.Asked.Point, out var result)
                    ? progress with { Result = result }
                    : progress;
            return points;
        }
    }
}

using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps;

/// <summary>A search as far as one store's bins take it.</summary>
/// <param name="Generations">Of every chain that it has asked for, as it found them.</param>
internal sealed record SearchProgress(SweepSearch Search, IReadOnlyDictionary<ChainId, int> Generations);

/// <summary>
/// Derives a search's rounds from a store. Nothing of them is saved or sent: every node, and every reader, derives the same.
/// Any thread may call it.
/// </summary>
/// <param name="next">Gives the trail after a round whose bins are all stored. The simulator's bins need another rule.</param>
internal sealed class SearchFollower(ChainStore store, SweepSearch search, Func<SweepSearch, SearchTrail?>? next = null)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Point, PointReader> _readers = [];
    private SearchProgress? _progress;
    private (ChainId Chain, int Bins)[] _awaited = [];

    public SweepSearch Search => search;

    /// <summary>Takes every round whose bins are stored. The answer is the same object as long as nothing has changed.</summary>
    public SearchProgress CatchUp()
    {
        lock (_gate)
        {
            // Later rounds may owe their points to the bins of a chain that was discarded.
            if (_progress?.Generations.Any(seen => store[seen.Key].Generation != seen.Value) != false)
                Enter(Analysis.Search.First(search.Goal), seen: new Dictionary<ChainId, int>());
            while (_progress!.Search is { Trail.Ending: null } now && _awaited.All(one => store[one.Chain].Bins >= one.Bins)
                && (next ?? Fit)(now) is { } trail)
                Enter(trail, _progress.Generations);
            return _progress;
        }
    }

    /// <summary>The search, and the results of its points with all bins that are stored of the present round.</summary>
    public (SweepSearch Search, PointResult[] Results) Read()
    {
        lock (_gate)
        {
            var now = CatchUp().Search;
            return (now, ResultsOf(now));
        }
    }

    private void Enter(SearchTrail trail, IReadOnlyDictionary<ChainId, int> seen)
    {
        var now = search with { Trail = trail };
        _awaited =
        [
            .. from point in now.Points
               from replica in Enumerable.Range(0, point.Replicas)
               select (point.ChainOf(replica), point.Bins),
        ];
        _progress = new(now, _awaited.ToDictionary(
            one => one.Chain, one => seen.TryGetValue(one.Chain, out var generation) ? generation : store[one.Chain].Generation));
    }

    // A result is incomplete only if its chain was discarded this very moment, and then the next call begins again.
    private SearchTrail? Fit(SweepSearch now) => ResultsOf(now) is var results && results.All(result => result.IsComplete)
        ? Analysis.Search.Next(now.Trail, results.ToDictionary(result => result.Point))
        : null;

    private PointResult[] ResultsOf(SweepSearch now) => [.. now.Points.Select(ResultOf)];

    private PointResult ResultOf(SweepPoint point)
    {
        if (!_readers.TryGetValue(point.Point, out var reader) || reader.Point != point)
            _readers[point.Point] = reader = new PointReader(store, point);
        reader.CatchUp();
        return reader.Result;
    }
}

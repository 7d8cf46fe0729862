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

    // Each keeps what it has read of its point, so a later round reads only the new bins.
    private readonly Dictionary<Point, PointReader> _readers = [];

    // The round that the search is in. Null until the first call.
    private SearchProgress? _progress;

    // Every chain of that progress, with the bins that it must have before the next round can be derived.
    private (ChainId Chain, int Bins)[] _awaited = [];

    public SweepSearch Search => search;

    /// <summary>Takes every round whose bins are stored. The answer is the same object as long as nothing has changed.</summary>
    public SearchProgress CatchUp()
    {
        lock (_gate)
        {
            // Later rounds may owe their points to the bins of a chain that was discarded.
            if (_progress is null || HasLostChain(_progress))
                _progress = Enter(Analysis.Search.First(search.Goal), seen: new Dictionary<ChainId, int>());
            while (NextRound(_progress.Search) is { } trail)
                _progress = Enter(trail, _progress.Generations);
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

    private bool HasLostChain(SearchProgress progress) =>
        progress.Generations.Any(seen => store[seen.Key].Generation != seen.Value);

    /// <summary>Null if the search has ended, or its round still lacks bins.</summary>
    private SearchTrail? NextRound(SweepSearch now)
    {
        if (now.Trail.Ending is not null || _awaited.Any(one => store[one.Chain].Bins < one.Bins))
            return null;
        return next is null ? Fit(now) : next(now);
    }

    /// <summary>Begins to await the trail's last round.</summary>
    /// <param name="seen">The generations of the chains that earlier rounds have read.</param>
    private SearchProgress Enter(SearchTrail trail, IReadOnlyDictionary<ChainId, int> seen)
    {
        var now = search with { Trail = trail };
        _awaited =
        [
            .. from point in now.Points
               from replica in Enumerable.Range(0, point.Replicas)
               select (point.ChainOf(replica), point.Bins),
        ];
        return new(now, _awaited.ToDictionary(
            one => one.Chain, one => seen.TryGetValue(one.Chain, out var generation) ? generation : store[one.Chain].Generation));
    }

    private SearchTrail? Fit(SweepSearch now)
    {
        // A result is incomplete only if its chain was discarded this very moment, and then the next call begins again.
        var results = ResultsOf(now);
        if (!results.All(result => result.IsComplete))
            return null;
        return Analysis.Search.Next(now.Trail, results.ToDictionary(result => result.Point));
    }

    private PointResult[] ResultsOf(SweepSearch now) => [.. now.Points.Select(ResultOf)];

    private PointResult ResultOf(SweepPoint point)
    {
        if (!_readers.TryGetValue(point.Point, out var reader) || reader.Point != point)
        {
            reader = new PointReader(store, point);
            _readers[point.Point] = reader;
        }
        reader.CatchUp();
        return reader.Result;
    }
}

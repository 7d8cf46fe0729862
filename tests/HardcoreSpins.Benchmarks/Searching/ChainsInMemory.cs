using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Benchmarks;

/// <summary>Runs points on the calling thread, without a store or actors. The bins are those that a run would make.</summary>
internal sealed class ChainsInMemory(long seed)
{
    private readonly Dictionary<ChainSpec, (Chain Chain, List<Bin> Bins)> _chains = [];
    private readonly Dictionary<SweepPoint, PointResult> _results = [];

    public PointResult ResultOf(SweepPoint point)
    {
        if (!_results.ContainsKey(point))
            _results[point] = Run(point);
        return _results[point];
    }

    /// <summary>Takes a search to its end.</summary>
    public SweepSearch Finish(SweepSearch search, Action<SearchTrail>? watch = null)
    {
        watch?.Invoke(search.Trail);
        while (search.Trail.Ending is null)
        {
            search = search with { Trail = Search.Next(search.Trail, search.Points.ToDictionary(one => one.Point, ResultOf)) };
            watch?.Invoke(search.Trail);
        }
        return search;
    }

    /// <summary>The row of transitions.csv.</summary>
    public Transition TransitionOf(SweepSearch search, FitSettings settings) =>
        SweepResults.From(search.Points.Select(ResultOf), settings, [search.Trail]).Transitions.Single();

    private PointResult Run(SweepPoint point)
    {
        var accumulator = new PointAccumulator(point.Point, point.Schedule, point.Bins, point.Replicas);
        for (var replica = 0; replica < point.Replicas; replica++)
        {
            var spec = new ChainSpec(seed, point.Point, point.Schedule, replica);
            if (!_chains.ContainsKey(spec))
                _chains[spec] = (new Chain(spec), []);
            var (chain, bins) = _chains[spec];
            while (bins.Count < point.Bins)
                bins.Add(chain.RunBin());
            bins.ForEach(bin => accumulator.Add(replica, bin));
        }
        return accumulator.Result;
    }
}

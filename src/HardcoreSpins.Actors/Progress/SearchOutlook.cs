namespace HardcoreSpins.Actors;

/// <summary>What a sweep's searches have yet to ask for, beyond the chains that its <see cref="Backlog"/> wants now.</summary>
/// <param name="Open">The searches that will have further rounds, or may.</param>
/// <param name="Unforeseen">Those of them whose end cannot yet be foreseen.</param>
/// <param name="Seconds">What those rounds will probably take.</param>
internal readonly record struct SearchOutlook(int Open, int Unforeseen, double Seconds)
{
    // Only the share that is shown as done depends on this.
    private const double UsualGrowth = 20;

    /// <param name="searches">Null for one of which nothing has been heard yet.</param>
    public static SearchOutlook Of(IEnumerable<SearchProgress?> searches, Func<ChainId, ChainProgress> chainOf) => searches
        .Select(search => search is null ? new(Open: 1, Unforeseen: 1, 0) : Of(search, chainOf))
        .Aggregate(default(SearchOutlook), (a, b) => new(a.Open + b.Open, a.Unforeseen + b.Unforeseen, a.Seconds + b.Seconds));

    private static SearchOutlook Of(SearchProgress search, Func<ChainId, ChainProgress> chainOf)
    {
        var (trail, chains) = (search.Search.Trail, search.Generations.Keys.Select(chainOf).ToList());
        // A discarded chain may be whole again before its search has been derived anew.
        var isOutdated = chains.Exists(chain => chain.Stored.Generation > search.Generations[chain.Plan.Id]);
        if (chains.Exists(chain => chain is { Failure: not null, IsStored: false }) || (trail.Ending is not null && !isOutdated))
            return default;
        var seconds = ((trail.Growth ?? UsualGrowth) - 1) * chains.Sum(chain => chain.LikelyTotalSeconds);
        return new(Open: 1, Unforeseen: trail.Growth is null ? 1 : 0, seconds);
    }
}

namespace HardcoreSpins.Actors;

/// <summary>What a sweep's searches have yet to ask for, beyond the chains that its <see cref="Backlog"/> wants now.</summary>
/// <param name="Open">The searches that will have further rounds, or may.</param>
/// <param name="Unforeseen">Those of them whose end cannot yet be foreseen.</param>
/// <param name="Seconds">What those rounds will probably take.</param>
internal readonly record struct SearchOutlook(int Open, int Unforeseen, double Seconds)
{
    // How many times its work so far a search is taken to need until it can tell. Only the share shown as done depends on it.
    private const double UsualGrowth = 20;

    /// <param name="searches">Null for one of which nothing has been heard yet.</param>
    public static SearchOutlook Of(IEnumerable<SearchProgress?> searches, Func<ChainId, ChainProgress> chainOf)
    {
        SearchOutlook total = default;
        foreach (var search in searches)
        {
            var one = search is null ? new SearchOutlook(Open: 1, Unforeseen: 1, Seconds: 0) : Of(search, chainOf);
            total = new SearchOutlook(total.Open + one.Open, total.Unforeseen + one.Unforeseen, total.Seconds + one.Seconds);
        }
        return total;
    }

    private static SearchOutlook Of(SearchProgress search, Func<ChainId, ChainProgress> chainOf)
    {
        var trail = search.Search.Trail;
        var chains = search.Generations.Keys.Select(chainOf).ToList();

        // If a chain was discarded after the search read it, the search may yet come out differently, even if it had ended.
        var isOutdated = chains.Exists(chain => chain.Stored.Generation > search.Generations[chain.Plan.Id]);
        var hasEnded = trail.Ending is not null && !isOutdated;
        var isStuck = chains.Exists(chain => chain is { Failure: not null, IsStored: false });
        if (hasEnded || isStuck)
            return default;

        var growth = trail.Growth ?? UsualGrowth;
        var seconds = (growth - 1) * chains.Sum(chain => chain.LikelyTotalSeconds);
        return new SearchOutlook(Open: 1, Unforeseen: trail.Growth is null ? 1 : 0, seconds);
    }
}

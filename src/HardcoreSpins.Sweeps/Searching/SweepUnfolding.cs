namespace HardcoreSpins.Sweeps;

/// <summary>Gives a sweep the points that its searches choose from a store's bins. Any thread may call it.</summary>
internal sealed class SweepUnfolding(Sweep asked, ChainStore store)
{
    private readonly Lock _gate = new();
    private Sweep _latest = asked;

    /// <summary>The sweep with only the first round of each search.</summary>
    public Sweep Asked { get; } = asked;

    public IReadOnlyList<SearchFollower> Followers { get; } = [.. asked.Searches.Select(one => new SearchFollower(store, one))];

    /// <summary>The same object as long as no search has moved.</summary>
    public Sweep CatchUp()
    {
        lock (_gate)
        {
            SweepSearch[] searches = [.. Followers.Select(follower => follower.CatchUp().Search)];
            if (!searches.SequenceEqual(_latest.Searches, ReferenceEqualityComparer.Instance))
                _latest = Asked.With(searches);
            return _latest;
        }
    }
}

namespace HardcoreSpins.Actors;

/// <summary>The best of a chain that other nodes have offered to the supervisor.</summary>
/// <param name="Node">The address of the node with the latest checkpoint.</param>
/// <param name="State">That node's copy.</param>
/// <param name="Bins">The most that any copy of the same generation has. Bins may travel without their checkpoint.</param>
internal readonly record struct RemoteCopy(string Node, ChainState State, int Bins)
{
    /// <summary>Null without offers.</summary>
    public static RemoteCopy? BestOf(IReadOnlyList<Offer> offers)
    {
        RemoteCopy? best = null;
        foreach (var (source, state) in offers)
        {
            var copy = new RemoteCopy(source.Name, state, state.Bins);
            best = best?.CombinedWith(copy) ?? copy;
        }
        return best;
    }

    private RemoteCopy CombinedWith(RemoteCopy other)
    {
        var later = other.State.ResumesLaterThan(State) ? other : this;
        return other.State.Generation == State.Generation ? later with { Bins = Math.Max(Bins, other.Bins) } : later;
    }
}

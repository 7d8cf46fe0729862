namespace HardcoreSpins.Actors;

/// <summary>The copies that other nodes have announced, as far as they hold something that this node's store lacks.</summary>
/// <param name="changed">Told of each chain whose offers have changed.</param>
internal sealed class Offers(Holdings holdings, Action<ChainId> changed)
{
    // Over weeks, a supervisor is offered each chain by every node.
    private const int Plenty = 8;

    private readonly Dictionary<ChainId, List<Offer>> _byChain = [];

    public IEnumerable<ChainId> Chains => _byChain.Keys;

    public IReadOnlyList<Offer> this[ChainId chain] => _byChain.GetValueOrDefault(chain) ?? (IReadOnlyList<Offer>)[];

    /// <summary>Equally many bins with another digest count too: the store has to find that mismatch.</summary>
    public static bool Adds(ChainState theirs, ChainState held, bool withCheckpoint) => theirs.Generation != held.Generation
        ? theirs.Generation > held.Generation
        : theirs.Bins > held.Bins || (theirs.Bins == held.Bins && theirs.Digest != held.Digest)
            || (withCheckpoint && theirs.Steps > held.Steps);

    /// <summary>False if the copy adds nothing.</summary>
    public bool Add(Source source, ChainState state)
    {
        if (!Adds(state, holdings[state.Chain], withCheckpoint: true))
            return false;
        if (!_byChain.TryGetValue(state.Chain, out var offers))
            _byChain[state.Chain] = offers = new(1);
        var isCrowded = offers.Count >= Plenty;
        Remove(offers, old => !old.State.IsAheadOf(state) && (old.Source == source || (isCrowded && !old.Source.IsNeighbour)));
        offers.Add(new Offer(source, state));
        source.Offered++;
        changed(state.Chain);
        return true;
    }

    /// <summary>Drops what the store has caught up with.</summary>
    public void Prune(ChainState held) => Remove(held.Chain, offer => !Adds(offer.State, held, withCheckpoint: true));

    public void Withdraw(Source source)
    {
        foreach (var chain in source.Offered == 0 ? [] : Chains.ToList())
            Remove(chain, offer => offer.Source == source);
    }

    private static bool Remove(List<Offer> offers, Func<Offer, bool> isVoid)
    {
        var before = offers.Count;
        for (var i = before - 1; i >= 0; i--)
        {
            if (!isVoid(offers[i]))
                continue;
            offers[i].Source.Offered--;
            offers.RemoveAt(i);
        }
        return offers.Count < before;
    }

    private void Remove(ChainId chain, Func<Offer, bool> isVoid)
    {
        if (!_byChain.TryGetValue(chain, out var offers) || !Remove(offers, isVoid))
            return;
        if (offers.Count == 0)
            _byChain.Remove(chain);
        changed(chain);
    }
}

internal readonly record struct Offer(Source Source, ChainState State);

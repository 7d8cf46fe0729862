namespace HardcoreSpins.Actors;

/// <summary>
/// The copies that other nodes have announced, as far as they hold something that this node's store lacks. An offer goes when
/// the store catches up with it, when its source announces a copy that holds as much, or when its source is forgotten. So a
/// source with no offers left has nothing to give, which is what a receipt says.
/// </summary>
/// <param name="changed">Told of each chain whose offers have changed.</param>
internal sealed class Offers(Holdings holdings, Action<ChainId> changed)
{
    // Over weeks, a supervisor is offered each chain by every node. Once a chain has this many offers, a new one also replaces
    // those of other nodes that hold no more. The offers of neighbours stay, since their receipts depend on them.
    private const int ManyOffers = 8;

    // No list is empty. Each source's OfferCount is the number of its entries here.
    private readonly Dictionary<ChainId, List<Offer>> _byChain = [];

    public IEnumerable<ChainId> Chains => _byChain.Keys;

    public IReadOnlyList<Offer> this[ChainId chain] => _byChain.GetValueOrDefault(chain) ?? (IReadOnlyList<Offer>)[];

    /// <summary>Whether another node's copy is worth asking for, given the one that is held.</summary>
    /// <param name="withCheckpoint">Whether a later checkpoint is reason enough.</param>
    public static bool Adds(ChainState theirs, ChainState held, bool withCheckpoint)
    {
        if (theirs.Generation != held.Generation)
            return theirs.Generation > held.Generation;
        // Copies that differ must meet in the store, which then discards the chain.
        var isMismatch = theirs.Bins == held.Bins && theirs.Digest != held.Digest;
        var hasLaterCheckpoint = theirs.Steps > held.Steps;
        return theirs.Bins > held.Bins || isMismatch || (withCheckpoint && hasLaterCheckpoint);
    }

    /// <summary>False if the copy adds nothing.</summary>
    public bool Add(Source source, ChainState state)
    {
        if (!Adds(state, holdings[state.Chain], withCheckpoint: true))
            return false;
        if (!_byChain.TryGetValue(state.Chain, out var offers))
        {
            offers = new List<Offer>(capacity: 1);
            _byChain[state.Chain] = offers;
        }
        var hasMany = offers.Count >= ManyOffers;
        RemoveFrom(offers, IsReplaced);
        offers.Add(new Offer(source, state));
        source.OfferCount++;
        changed(state.Chain);
        return true;

        bool IsReplaced(Offer old) =>
            !old.State.IsAheadOf(state) && (old.Source == source || (hasMany && !old.Source.IsNeighbour));
    }

    /// <summary>Drops what the store has caught up with.</summary>
    public void Prune(ChainState held) => Remove(held.Chain, offer => !Adds(offer.State, held, withCheckpoint: true));

    /// <summary>Drops all offers of a source.</summary>
    public void Withdraw(Source source)
    {
        if (source.OfferCount == 0)
            return;
        foreach (var chain in Chains.ToList())
            Remove(chain, offer => offer.Source == source);
    }

    /// <summary>Returns whether any was removed.</summary>
    private static bool RemoveFrom(List<Offer> offers, Func<Offer, bool> shouldGo)
    {
        var before = offers.Count;
        for (var i = before - 1; i >= 0; i--)
        {
            if (!shouldGo(offers[i]))
                continue;
            offers[i].Source.OfferCount--;
            offers.RemoveAt(i);
        }
        return offers.Count < before;
    }

    private void Remove(ChainId chain, Func<Offer, bool> shouldGo)
    {
        if (!_byChain.TryGetValue(chain, out var offers) || !RemoveFrom(offers, shouldGo))
            return;
        if (offers.Count == 0)
            _byChain.Remove(chain);
        changed(chain);
    }
}

/// <summary>A copy of a chain that a peer has announced.</summary>
internal readonly record struct Offer(Source Source, ChainState State);

namespace HardcoreSpins.Actors;

/// <summary>What this node's store holds, in the order of change, so that others can be told what is new.</summary>
internal sealed class Holdings
{
    private readonly Dictionary<ChainId, LinkedListNode<Holding>> _byChain = [];
    private readonly LinkedList<Holding> _byVersion = [];

    /// <param name="session">Random, so that no version is mistaken for one of an earlier opening.</param>
    public Holdings(long session, IEnumerable<ChainState> states)
    {
        Session = Version = session;
        foreach (var state in states)
            Note(state).KeptAt = Version;
    }

    public long Session { get; }

    /// <summary>Rises with every change.</summary>
    public long Version { get; private set; }

    public ChainState this[ChainId chain] => _byChain.GetValueOrDefault(chain)?.Value.State ?? ChainState.Empty(chain);

    public Holding Note(ChainState state)
    {
        if (_byChain.TryGetValue(state.Chain, out var node))
            _byVersion.Remove(node);
        else
            _byChain[state.Chain] = node = new(new Holding { State = state });
        (node.Value.State, node.Value.Version) = (state, ++Version);
        _byVersion.AddLast(node);
        return node.Value;
    }

    /// <summary>Oldest change first.</summary>
    public List<Holding> Since(long version)
    {
        var changed = new List<Holding>();
        for (var node = _byVersion.Last; node is not null && node.Value.Version > version; node = node.Previous)
            changed.Add(node.Value);
        changed.Reverse();
        return changed;
    }
}

internal sealed class Holding
{
    public required ChainState State { get; set; }

    public long Version { get; set; }

    /// <summary>The last version at which this node ran the chain or backed it up.</summary>
    public long KeptAt { get; set; }

    /// <summary>The last version that the backups were to copy at once, and the tick at which it was made.</summary>
    public (long Version, long Tick) Fresh { get; set; }
}

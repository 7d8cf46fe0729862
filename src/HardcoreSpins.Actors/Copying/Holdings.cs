namespace HardcoreSpins.Actors;

/// <summary>
/// What this node's store holds, in the order of change, so that others can be told what is new. Every change of a chain
/// gets the next <i>version</i>. Only a chain's latest state is kept, so the list does not grow with time.
/// </summary>
internal sealed class Holdings
{
    // Every stored chain is in both, once. The list is in ascending order of version.
    private readonly Dictionary<ChainId, LinkedListNode<Holding>> _byChain = [];
    private readonly LinkedList<Holding> _byVersion = [];

    /// <param name="session">Random, so that no version is mistaken for one of an earlier opening.</param>
    /// <param name="states">What the store held when it was opened. They count as the first changes.</param>
    public Holdings(long session, IEnumerable<ChainState> states)
    {
        Session = session;
        Version = session;
        foreach (var state in states)
        {
            var holding = Note(state);
            holding.VersionForSupervisor = holding.Version;
        }
    }

    /// <summary>The version before the first change. It tells this opening of the sweep from any other.</summary>
    public long Session { get; }

    /// <summary>That of the latest change.</summary>
    public long Version { get; private set; }

    /// <summary>An empty state if the store has nothing of the chain.</summary>
    public ChainState this[ChainId chain] => _byChain.GetValueOrDefault(chain)?.Value.State ?? ChainState.Empty(chain);

    /// <summary>Records a change, under the next version.</summary>
    public Holding Note(ChainState state)
    {
        if (_byChain.TryGetValue(state.Chain, out var node))
        {
            _byVersion.Remove(node);
        }
        else
        {
            node = new LinkedListNode<Holding>(new Holding { State = state });
            _byChain[state.Chain] = node;
        }
        Version++;
        node.Value.State = state;
        node.Value.Version = Version;
        _byVersion.AddLast(node);
        return node.Value;
    }

    /// <summary>The chains that have changed after a version, oldest change first.</summary>
    public List<Holding> Since(long version)
    {
        var changed = new List<Holding>();
        for (var node = _byVersion.Last; node is not null && node.Value.Version > version; node = node.Previous)
            changed.Add(node.Value);
        changed.Reverse();
        return changed;
    }
}

/// <summary>One chain in this node's store. Neither of the other versions is ever later than <see cref="Version"/>.</summary>
internal sealed class Holding
{
    public required ChainState State { get; set; }

    /// <summary>Of its last change.</summary>
    public long Version { get; set; }

    /// <summary>Of its last change that was not merely relayed. A supervisor that is no neighbour hears only of those.</summary>
    public long VersionForSupervisor { get; set; }

    /// <summary>Of its last change that the backups were to copy at once, or 0.</summary>
    public long VersionForBackups { get; set; }

    /// <summary>The tick of that change, as the <see cref="Announcer"/> counts them.</summary>
    public long BackupAskedAt { get; set; }
}

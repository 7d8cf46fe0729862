namespace HardcoreSpins.Actors;

/// <summary>A message from a node that holds the same sweep, which may be this one.</summary>
internal sealed record From(string Node, IPeerMessage Message);

/// <summary>The nodes of this island, oldest first.</summary>
/// <param name="Departed">Nodes that said farewell.</param>
internal sealed record Island(IReadOnlyList<string> Members, IReadOnlySet<string> Departed);

/// <summary>The nodes of this island that hold the same sweep, oldest first.</summary>
internal sealed record Colleagues(IReadOnlyList<string> Nodes, IReadOnlySet<string> Departed);

/// <summary>The node to ask for work.</summary>
internal sealed record SupervisorIs(string Node);

/// <summary>Another process now has this address, so all that was known of the node is void.</summary>
internal sealed record Restarted(string Node);

internal sealed record Tick
{
    public static Tick Instance { get; } = new();
}

/// <summary>Asks the node to checkpoint its chains and take no more. It answers <see cref="Done"/>.</summary>
internal sealed record StopWork;

/// <summary>Asks for <see cref="Done"/> once this store and the colleagues' hold the same.</summary>
internal sealed record AwaitCopies;

internal sealed record Done;

/// <summary>Asks for <see cref="Done"/> once this copy of a chain is in the store, or cannot be had.</summary>
internal sealed record Fetch(ChainState State, string Holder);

/// <summary>
/// The bins that each replica of a point needs. It is less than the sweep's ceiling once the target errors are met.
/// </summary>
internal sealed record BinsNeeded(SweepPoint Point, int Bins);

/// <summary>The bins that each replica of a point with target errors will probably need.</summary>
internal sealed record BinsExpected(SweepPoint Point, int Bins);

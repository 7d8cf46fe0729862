namespace HardcoreSpins.Actors;

// The commands of the Rejoiner.

/// <summary>
/// Ends the cluster's actor system, if there is one, and starts another. Akka never takes back a member that it has downed,
/// and never merges two clusters, so a node has many lives. <see cref="Started"/> follows.
/// </summary>
internal sealed record StartLife(int Life) : ICommand;

/// <summary>Joins a node's island. Joining itself, a node founds one.</summary>
internal sealed record Join(string Address) : ICommand;

/// <summary>Has Akka drop a member for good. The others learn of it by gossip.</summary>
/// <param name="Member">As <c>HOST:PORT#UID</c>.</param>
internal sealed record Down(string Member) : ICommand;

/// <summary>Greets a node, and fetches its queue if that differs. <see cref="Answered"/> follows.</summary>
internal sealed record Call(string Address) : ICommand;

/// <summary>What to say in every greeting from now on.</summary>
internal sealed record Introduce(Identity Identity) : ICommand;

/// <summary>Saves the known addresses, so that the node finds its cluster after a restart.</summary>
internal sealed record Remember(string[] Addresses) : ICommand;

// The events that it is told of.

/// <summary>A new life is ready to join an island.</summary>
internal sealed record Started(int Life) : IEvent;

/// <summary>This node is in an island, whose members or their reachability have changed.</summary>
/// <param name="Unreachable">The members that have not answered some member's heartbeats for half the timeout.</param>
internal sealed record Viewed(int Life, IslandView View, IReadOnlyCollection<string> Unreachable) : IEvent;

/// <summary>Akka has removed this node, or stopped by itself.</summary>
internal sealed record LifeEnded(int Life) : IEvent;

/// <summary>A node has called this one, and was admitted.</summary>
internal sealed record Greeted(Greeting Greeting) : IEvent;

/// <summary>A call has ended in one of three ways: with a greeting, a refusal, or a fault of the network.</summary>
internal sealed record Answered(string Address, Greeting? Greeting, string? Refusal = null, string? Fault = null) : IEvent;

/// <summary>This node's queue has changed.</summary>
internal sealed record Holds(SweepQueue Queue) : IEvent;

/// <summary>From now on refuses any node with this queue.</summary>
internal sealed record RefusesQueue(ulong QueueHash, string Reason) : IEvent;

/// <summary>The process is ending.</summary>
/// <param name="Failure">Why, if it is because of an error.</param>
internal sealed record Leave(string? Failure) : IEvent;

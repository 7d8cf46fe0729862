namespace HardcoreSpins.Actors;

/// <summary>
/// Ends the cluster's actor system, if there is one, and starts another. Akka never takes back a member that it has downed,
/// and never merges two clusters, so a node has many lives. <see cref="Started"/> follows.
/// </summary>
internal sealed record StartLife(int Life) : ICommand;

/// <summary>Joins a node's island. Joining itself, a node founds one.</summary>
internal sealed record Join(string Address) : ICommand;

/// <param name="Member">Its Akka address and uid.</param>
internal sealed record Down(string Member) : ICommand;

/// <summary>Greets a node, and fetches its queue if that differs. <see cref="Answered"/> follows.</summary>
internal sealed record Call(string Address) : ICommand;

/// <summary>What to say in every greeting from now on.</summary>
internal sealed record Introduce(Identity Identity) : ICommand;

internal sealed record Remember(string[] Addresses) : ICommand;

internal sealed record Started(int Life) : IEvent;

/// <param name="Unreachable">The members that Akka's failure detector has not heard for half the timeout.</param>
internal sealed record Viewed(int Life, IslandView View, IReadOnlyCollection<string> Unreachable) : IEvent;

/// <summary>Akka has removed this node, or stopped by itself.</summary>
internal sealed record LifeEnded(int Life) : IEvent;

/// <summary>A node has called this one, and was admitted.</summary>
internal sealed record Greeted(Greeting Greeting) : IEvent;

/// <summary>One of the last three is given.</summary>
internal sealed record Answered(string Address, Greeting? Greeting, string? Refusal = null, string? Fault = null) : IEvent;

internal sealed record Holds(SweepQueue Queue) : IEvent;

/// <summary>From now on refuses any node with this queue.</summary>
internal sealed record Rejects(ulong QueueHash, string Reason) : IEvent;

internal sealed record Leave(string? Failure) : IEvent;

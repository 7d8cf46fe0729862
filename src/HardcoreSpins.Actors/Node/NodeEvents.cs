using MessagePack;

namespace HardcoreSpins.Actors;

/// <param name="Name">The address that the node advertises, or <see cref="LocalName"/>.</param>
/// <param name="Seed">For numbers that must differ from those of an earlier process.</param>
internal sealed record NodeSettings(string Name, int Workers, long MemoryBytes, Timing Timing, bool IsPool, int Seed)
{
    public const string LocalName = "local";
}

/// <summary>What the machine says, before each tick.</summary>
internal sealed record Sensed(long SpareBytes, long BytesSent, long BytesReceived, bool IsWorkingTime) : IEvent;

/// <summary>What the <see cref="Rejoiner"/> tells its node. An <see cref="IslandView"/> is what Akka has told it.</summary>
/// <param name="Members">Oldest first, this node among them.</param>
/// <param name="Gone">The nodes that were members, and why they are not.</param>
/// <param name="GatheredAt">
/// The hash of this node's queue if the island is <i>gathered</i>, and otherwise null. That is when every seed has been tried, no
/// outsider is in touch, and each neighbour holds the same queue or refuses this node.
/// </param>
internal sealed record Island(IReadOnlyList<string> Members, IReadOnlyDictionary<string, NodeState> Gone, ulong? GatheredAt)
    : IEvent;

/// <param name="Queue">The part of a peer's that differs from this node's.</param>
/// <param name="Hash">Of the whole.</param>
internal sealed record QueueHeard(string From, SweepQueue Queue, ulong Hash) : IEvent;

/// <summary>The node cannot go on. It saves what it can, and ends with this.</summary>
internal sealed record Abort(Exception Cause) : IEvent;

/// <summary>What a user asks of the node. An <see cref="Answer"/> follows when it is done.</summary>
internal sealed record Ordered(long Id, IOrder Order) : IEvent;

internal interface IOrder;

internal enum ControlKind
{
    Stop,
    Pause,
    Resume,
    Workers,
}

/// <summary>An order that concerns one process alone. It may come from another node.</summary>
[MessagePackObject]
internal sealed record Control(
    [property: Key(0)] ControlKind Kind,
    [property: Key(1)] int Workers = 0,
    [property: Key(2)] TimeSpan? For = null) : IOrder
{
    public bool IsWellFormed() => Enum.IsDefined(Kind) && Workers is >= 0 and <= RunOptions.MaxWorkers;
}

/// <summary>Queues or edits a sweep. Its record has been checked against this node's bins.</summary>
/// <param name="At">By the wall clock, in Unix milliseconds.</param>
/// <param name="Bins">The sweep's total.</param>
internal sealed record Submit(SweepRecord Record, int? Priority, long At, long Bins) : IOrder
{
    /// <summary>The edition that the queue had at that check; null if it had no sweep of this name.</summary>
    public SweepEdition? CheckedAgainst { get; init; }
}

internal sealed record Cancel(string Name) : IOrder;

internal sealed record Remove(string Name) : IOrder;

/// <param name="At">By the wall clock, in Unix milliseconds.</param>
internal sealed record SetPriority(string Name, int Priority, long At) : IOrder;

/// <summary>What the <c>forget</c> command asks for.</summary>
internal sealed record Retire(string Address) : IOrder;

/// <param name="Refusal">Why the order was not carried out; null if it was.</param>
internal sealed record Answer(long Id, string? Refusal) : ICommand;

/// <param name="Removed">
/// The sweeps that this queue removes. A <see cref="DeleteSweep"/> follows for each, and if the process is killed before that,
/// the next one deletes their directories.
/// </param>
internal sealed record SaveQueue(SweepQueue Queue, string[] Removed) : ICommand;

/// <param name="Summary">Null to drop the one that is saved.</param>
internal sealed record SaveSummary(string Name, SweepSummary? Summary) : ICommand;

/// <summary>Deletes a closed sweep's directory. <see cref="Deleted"/> follows.</summary>
internal sealed record DeleteSweep(string Name) : ICommand;

/// <summary>Every sweep is closed, and the process may end.</summary>
internal sealed record Exit(bool IsComplete, Exception? Cause) : ICommand;

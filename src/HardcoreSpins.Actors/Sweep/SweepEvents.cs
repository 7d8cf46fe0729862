namespace HardcoreSpins.Actors;

/// <summary>An event in one sweep of the node.</summary>
/// <param name="Sweep">The name of its <see cref="QueueEntry"/>.</param>
internal sealed record InSweep(string Sweep, IEvent Event) : IEvent;

/// <summary>A command for one sweep's store or workers.</summary>
internal sealed record ForSweep(string Sweep, ICommand Command) : ICommand;

/// <summary>Where the parts of a <see cref="SweepDecider"/> leave their commands.</summary>
internal sealed record SweepOutbox(Action<ICommand> Do, Action<string, IPeerMessage> Send);

/// <summary>
/// Opens the sweep's store with this edition. <see cref="Opened"/>, <see cref="Rejected"/> or <see cref="Broke"/> follows.
/// </summary>
internal sealed record Open(SweepRecord Record) : ICommand;

/// <param name="Record">As the store has taken it, with any schedules that only the store knew.</param>
internal sealed record Opened(SweepRecord Record, IReadOnlyList<ChainPlan> Plans, IReadOnlyList<ChainState> Chains) : IEvent
{
    /// <summary>Its searches add to the <see cref="Plans"/>, with a <see cref="Sought"/> for each round.</summary>
    public Sweep? Sweep { get; init; }
}

/// <summary>The edition does not fit the stored bins. Nothing was changed, and the store is not open.</summary>
internal sealed record Rejected(string Reason) : IEvent;

/// <summary>The store has failed. It still needs its <see cref="Close"/>.</summary>
internal sealed record Broke(Exception Cause) : IEvent;

/// <summary>Writes the results and commits. No job is running. <see cref="Closed"/> follows.</summary>
internal sealed record Close : ICommand;

/// <param name="SavedBins">Only for a store that has failed: the bins that had reached the disk.</param>
internal sealed record Closed(long SavedBins = 0) : IEvent;

/// <summary>The directory of a removed sweep is gone.</summary>
internal sealed record Deleted : IEvent;

/// <summary>Somebody else has deleted, restored or continued the store of a closed sweep.</summary>
internal sealed record StoreChanged(bool IsGone) : IEvent;

internal sealed record ChainChanged(ChainState State) : IEvent;

/// <summary>The bins that each replica of a point needs. It is less than the ceiling once the target errors are met.</summary>
internal sealed record BinsNeeded(SweepPoint Point, int Bins) : IEvent;

/// <summary>The bins that each replica of a point with target errors will probably need.</summary>
internal sealed record BinsExpected(SweepPoint Point, int Bins) : IEvent;

/// <summary>All that a search wants by now. It wants less than before if a chain was discarded.</summary>
internal sealed record Sought(SearchProgress Progress) : IEvent;

/// <summary><see cref="JobEnded"/> or <see cref="JobCrashed"/> follows.</summary>
internal sealed record StartJob(ChainPlan Plan, Job Job) : ICommand;

internal sealed record StopJob(ChainId Chain) : ICommand;

/// <summary>A running job has made so many steps in so many seconds since it last said so.</summary>
internal sealed record Worked(ChainId Chain, long StepsDone, long Steps, double Seconds) : IEvent;

internal sealed record JobEnded(ChainId Chain) : IEvent;

/// <param name="Kind">Such as "it crashed".</param>
internal sealed record JobCrashed(ChainId Chain, string Kind, string Reason) : IEvent
{
    /// <summary>The model cannot be run, as when it has no start. Every attempt would end in the same way.</summary>
    public bool IsRefusal { get; init; }
}

/// <summary>Sends a peer what it asks for.</summary>
internal sealed record Supply(string Peer, ulong SweepHash, PullRequest Request) : ICommand;

/// <summary>Writes a peer's reply to the store. <see cref="Kept"/> follows, after each <see cref="ChainChanged"/>.</summary>
internal sealed record Keep(string Peer, PullReply Reply) : ICommand;

/// <param name="Differing">The chains whose two copies differed.</param>
internal sealed record Kept(string Peer, IReadOnlyList<ChainId> Differing) : IEvent;

/// <summary>Lets go of the checkpoints that were on their way to or from a peer.</summary>
internal sealed record EndTransfers(string Peer) : ICommand;

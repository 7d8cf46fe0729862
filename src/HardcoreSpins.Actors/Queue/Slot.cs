using MessagePack;

namespace HardcoreSpins.Actors;

internal enum SweepState
{
    Queued,
    Running,
    Complete,
    Cancelled,
    Failed,
}

/// <summary>How a sweep stood when this node last closed it.</summary>
/// <param name="Stamp">Of its <see cref="QueueEntry"/>. A new submission makes this void.</param>
[MessagePackObject]
internal sealed record Ending(
    [property: Key(0)] string Name,
    [property: Key(1)] ulong Stamp,
    [property: Key(2)] SweepState State,
    [property: Key(3)] long BinsDone,
    [property: Key(4)] long BinsTotal,
    [property: Key(5)] string? Reason);

/// <summary>Decides when one sweep is open on this node. An edit closes it and opens it again.</summary>
internal sealed class Slot(QueueEntry wanted, Ending? ending, NodeSettings node, Action<ICommand> emit)
{
    /// <summary>How long a node that must stop waits for its neighbours to copy its last checkpoints.</summary>
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(10);

    /// <summary>After this a pool tries a broken store again, since a full disk may have been cleared.</summary>
    private static readonly TimeSpan Retry = TimeSpan.FromMinutes(10);

    private Phase _phase;
    private int _waitedTicks;

    private enum Phase
    {
        Closed,
        Opening,
        Open,
        Closing,
    }

    public QueueEntry Wanted { get; private set; } = wanted;

    /// <summary>What it was last opened with.</summary>
    public QueueEntry Entry { get; private set; } = wanted;

    public SweepDecider? Sweep { get; private set; }

    public Ending? Ending { get; private set; } = ending;

    public Exception? Breakage { get; private set; }

    public Dictionary<ChainId, CrashCount> Crashes { get; } = [];

    public bool IsWoken { get; private set; }

    public bool IsOpen => _phase == Phase.Open;

    public bool IsClosed => _phase == Phase.Closed;

    public bool IsOpening => _phase == Phase.Opening;

    /// <summary>It is complete or has failed, as it now stands on the queue.</summary>
    public bool IsOver => Ending is { State: SweepState.Complete or SweepState.Failed } && Ending.Stamp == Wanted.Stamp;

    public void Want(QueueEntry entry)
    {
        if (entry.Stamp != Wanted.Stamp)
        {
            Crashes.Clear();
            (IsWoken, Breakage) = (false, IsClosed ? null : Breakage);
        }
        Wanted = entry;
    }

    /// <summary>Opens a sweep that is over here, for a node that lacks its bins. False if that cannot be done.</summary>
    public bool Wake() => IsWoken = IsClosed && IsOver && Breakage is null && !Wanted.IsCancelled;

    public void Tick()
    {
        if (++_waitedTicks * node.Timing.Tick >= Retry && IsClosed && Breakage is not null)
            (Breakage, Ending) = (null, Ending! with { State = SweepState.Queued });
    }

    public void Opened(QueueEntry entry, SweepDecider sweep) => (Entry, Sweep, _phase) = (entry, sweep, Phase.Open);

    public void Rejected() => _phase = Phase.Closed;

    public void Broke(Exception cause)
    {
        Breakage ??= cause;
        if (IsOpening)
            Enter(Phase.Closing, new Close());
    }

    public void Closed()
    {
        var backlog = Sweep?.Backlog;
        var (state, reason) = Breakage is not null ? (SweepState.Failed, Reasons.Of(Breakage))
            : backlog?.Open != 0 || Entry.Edition != Wanted.Edition ? (SweepState.Queued, null)
            : backlog.Failed.FirstOrDefault() is { } failed ? (SweepState.Failed, $"{failed.Plan} failed: {failed.Failure}")
            : (SweepState.Complete, null);
        var stamp = Entry.Edition == Wanted.Edition || Breakage is not null ? Wanted.Stamp : Entry.Stamp;
        Ending =
            new(Wanted.Name, stamp, state, backlog?.BinsDone ?? 0, backlog?.BinsTotal ?? Wanted.Submissions[^1].Bins, reason);
        (Sweep, _phase, IsWoken, _waitedTicks) = (null, Phase.Closed, false, 0);
    }

    /// <param name="isGathered">
    /// Whether every node in reach is in the island, with the same queue. Null without an island.
    /// </param>
    public void Advance(bool isNodeStopping, bool? isGathered)
    {
        var mustEnd = isNodeStopping || Wanted.IsCancelled;
        if (IsClosed && !mustEnd && (!IsOver || IsWoken))
        {
            Entry = Wanted;
            Enter(Phase.Opening, new Open(Wanted.Record));
        }
        if (!IsOpen)
            return;
        var isUrgent = Breakage is not null || Entry.Edition != Wanted.Edition;
        Sweep!.IsStopping = mustEnd || isUrgent;
        var isWaiting = Sweep.LocalJobs.Busy == 0 && (Sweep.IsStopping || Sweep.IsFinished);
        _waitedTicks = isWaiting ? _waitedTicks : 0;
        if (isWaiting && (Sweep.IsStopping
            ? isUrgent || isGathered is null || Sweep.IsHandedOver || _waitedTicks * node.Timing.Tick >= Handover
            : (isGathered == true && (!Sweep.MayGetCheckpoints || _waitedTicks > node.Timing.TimeoutTicks))
                || _waitedTicks > 2 * node.Timing.TimeoutTicks + node.Timing.FirstAnswerTicks))
            Enter(Phase.Closing, new Close());
    }

    private void Enter(Phase phase, ICommand command)
    {
        _phase = phase;
        emit(new ForSweep(Wanted.Name, command));
    }
}

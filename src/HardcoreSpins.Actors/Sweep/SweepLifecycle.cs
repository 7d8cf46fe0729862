namespace HardcoreSpins.Actors;

/// <summary>
/// Decides when one sweep of the queue is open on this node. An open sweep costs time and writes, so of a long queue only a few
/// are open. A sweep is opened for one of three reasons:
/// <list type="bullet">
/// <item>It is <b>on turn</b>: it is the first that needs work, or those before it leave this node's workers free.</item>
/// <item>It is <b>summoned</b>: a peer works on it or wants to copy it, and needs this node for that.</item>
/// <item>It is due a <b>visit</b>: its summary is outdated, or a neighbour holds other work of it.</item>
/// </list>
/// It closes only when it has no job here, and in one of three cases, which <see cref="MayClose"/> tells apart:
/// <list type="bullet">
/// <item>It is edited, removed or broken: at once. After an edit it opens again.</item>
/// <item>It is cancelled while open, or the node stops: when the neighbours hold this node's work, or time is up.</item>
/// <item>
/// It is finished or not in demand: when this node and its neighbours hold all of each other's work, however long that takes. It
/// then waits a limited time for nodes that are about to join, and for last checkpoints.
/// </item>
/// </list>
/// </summary>
/// <remarks>
/// <code>
///            Open             Opened           Close             Closed
///   Closed ───────▶ Opening ─────────▶ Open ─────────▶ Closing ─────────▶ Closed
///     │               ├── Broke: Close ──────────────────▲
///     │               └── Rejected ──▶ Closed
///     └── Delete ──▶ Deleting ── Deleted ──▶ Closed
/// </code>
/// </remarks>
internal sealed class SweepLifecycle(QueueEntry wanted, SweepSummary? summary, NodeSettings node, Action<ICommand> emit)
{
    private const int MostEarlyMessages = 256;

    /// <summary>How long a node that must stop waits for its neighbours to copy its last checkpoints.</summary>
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(10);

    /// <summary>After this a pool tries a broken store again, since a full disk may have been cleared.</summary>
    private static readonly TimeSpan Retry = TimeSpan.FromMinutes(10);

    /// <summary>What peers have said while the sweep was about to open. It hears that once it has.</summary>
    private readonly List<Envelope> _earlyMessages = [];

    private Phase _phase;
    private int _ticksInPhase;

    /// <summary>While open: for how long it has had no job and has wanted to close.</summary>
    private int _ticksWaitingToClose;

    /// <summary>
    /// Above 0 while it is on turn. A turn lasts a while, or each pause between two jobs would close the sweep.
    /// </summary>
    private int _turnTicksLeft;

    /// <summary>A peer has summoned it since it was last opened.</summary>
    private bool _isSummoned;

    /// <summary>The sweep was removed, and its directory has yet to be deleted. Nothing opens it meanwhile.</summary>
    private bool _mustDelete;

    /// <summary>This process has asked the neighbours for their copies since the sweep was last submitted.</summary>
    private bool _hasAskedForCopies;

    private enum Phase
    {
        Closed,
        Opening,
        Open,
        Closing,
        Deleting,
    }

    public string Name => Wanted.Name;

    /// <summary>The sweep as it stands in the queue, or as it last stood there.</summary>
    public QueueEntry Wanted { get; private set; } = wanted;

    /// <summary>What it was last opened with.</summary>
    public QueueEntry Entry { get; private set; } = wanted;

    /// <summary>Set from the moment that it is open until it is closed.</summary>
    public SweepDecider? Sweep { get; private set; }

    public SweepSummary? Summary { get; private set; } = summary;

    /// <summary>Why its store has failed. It is not opened again until the retry, or a new submission.</summary>
    public Exception? Breakage { get; private set; }

    /// <summary>By chain. They outlast a closing, and a new submission clears them.</summary>
    public Dictionary<ChainId, CrashCount> Crashes { get; } = [];

    /// <summary>It is no longer in the queue. Only its closing and its deletion are left to do.</summary>
    public bool IsRemoved { get; private set; }

    /// <summary>It was cancelled while it was open, and has not been closed since.</summary>
    public bool IsBeingCancelled { get; private set; }

    /// <summary>The present opening is a visit.</summary>
    public bool IsVisiting { get; private set; }

    /// <summary>The present opening is a visit that asks the neighbours to open their copies.</summary>
    public bool AsksForCopies { get; private set; }

    /// <summary>
    /// A neighbour has it complete, so it is to be copied, and not computed. <see cref="LocalSweeps"/> sets this.
    /// </summary>
    public bool IsCompleteElsewhere { get; set; }

    public bool IsOpen => _phase == Phase.Open;

    public bool IsClosed => _phase == Phase.Closed;

    public bool IsBeingDeleted => _mustDelete || _phase == Phase.Deleting;

    /// <summary>Its disk has kept it opening or closing for so long that later sweeps should not wait for it.</summary>
    public bool IsStuck => !IsOpen && !IsClosed && _ticksInPhase > Timing.SilenceTicks;

    /// <summary>It is complete or has failed, as it now stands in the queue.</summary>
    public bool IsOver => CurrentSummary?.State is SweepState.Complete or SweepState.Failed;

    public bool IsComplete => CurrentSummary?.State == SweepState.Complete;

    /// <summary>It should have workers when its turn comes.</summary>
    public bool NeedsWork => !IsRemoved && !Wanted.IsCancelled && !IsOver && !IsLeftToCopying;

    /// <summary>Null if there is no summary, or the sweep has been submitted or cancelled since it was made.</summary>
    public SweepSummary? CurrentSummary => Summary?.WorkStamp == Wanted.WorkStamp ? Summary : null;

    // One attempt to copy it is enough: if that leaves it incomplete, it takes its turn like any other.
    private bool IsLeftToCopying => IsCompleteElsewhere && _turnTicksLeft == 0 && (!_hasAskedForCopies || AsksForCopies);

    private bool MayOpen => IsClosed && !IsRemoved && !_mustDelete && Breakage is null;

    /// <summary>Such a sweep closes without waiting for the neighbours, since nothing more can or should be copied.</summary>
    private bool MustCloseAtOnce => Breakage is not null || _mustDelete || Entry.Edition != Wanted.Edition;

    public void Want(QueueEntry entry)
    {
        if (entry.WorkStamp != Wanted.WorkStamp)
        {
            Crashes.Clear();
            _hasAskedForCopies = false;
            IsBeingCancelled = entry.IsCancelled && !IsClosed && (IsBeingCancelled || !Wanted.IsCancelled);
            if (IsClosed)
                Breakage = null;
        }
        Wanted = entry;
        IsRemoved = false;
    }

    public void Remove()
    {
        IsRemoved = true;
        _mustDelete = true;
        Summary = null;
    }

    public void TakeTurn() => _turnTicksLeft = node.Timing.TimeoutTicks / 2;

    /// <summary>Takes a message for the sweep while it is not open. Returns false if the sender should not wait for it.</summary>
    public bool HearEarly(Envelope envelope)
    {
        var mayOpenSoon = node.IsPool && !IsRemoved && Breakage is null;
        _isSummoned |= mayOpenSoon && IsSummons(envelope.Message);
        if (_phase != Phase.Opening && !_isSummoned)
            return false;
        if (_earlyMessages.Count < MostEarlyMessages)
            _earlyMessages.Add(envelope);
        return true;
    }

    /// <summary>Whether a closed sweep should be visited.</summary>
    /// <param name="differs">Whether a neighbour holds other work of it than this node.</param>
    public bool IsDueVisit(bool differs)
    {
        if (!MayOpen)
            return false;
        var isUnknown = CurrentSummary is null or { Digest: null, State: SweepState.Queued };
        // After an exchange, the neighbour may take a moment to close its copy and to say what it holds now.
        var hasRested = !_hasAskedForCopies || _ticksInPhase > node.Timing.TimeoutTicks;
        return isUnknown || (differs && hasRested);
    }

    public void Visit(bool asksForCopies)
    {
        IsVisiting = true;
        AsksForCopies = asksForCopies;
        _hasAskedForCopies |= asksForCopies;
        Open();
    }

    public void Tick()
    {
        _ticksInPhase++;
        _ticksWaitingToClose++;
        _turnTicksLeft = Math.Max(0, _turnTicksLeft - 1);
        if (IsClosed && Breakage is not null && _ticksInPhase * node.Timing.Tick >= Retry)
        {
            Breakage = null;
            Summary = Summary! with { State = SweepState.Queued, Reason = null };
        }
    }

    /// <summary>Returns the messages that came for it meanwhile.</summary>
    /// <param name="isEmpty">Whether the store holds no chain.</param>
    public Envelope[] Opened(QueueEntry entry, SweepDecider sweep, bool isEmpty)
    {
        if (isEmpty && IsComplete)
            NoteDeletion();
        Entry = entry;
        Sweep = sweep;
        Enter(Phase.Open);
        _ticksWaitingToClose = 0;
        _isSummoned = false;
        // From now on the store may change, even lose bins to a mismatch. After a kill, the old summary would hide that.
        if (node.IsPool && Summary is not null)
            emit(new SaveSummary(Name, Summary: null));
        Envelope[] early = [.. _earlyMessages];
        _earlyMessages.Clear();
        return early;
    }

    public void Rejected() => Enter(Phase.Closed);

    public void Broke(Exception cause)
    {
        Breakage ??= cause;
        if (_phase == Phase.Opening)
            Close();
    }

    public void Closed(Closed closed)
    {
        var wasOver = IsOver;
        Summary = _mustDelete ? null : Summarize(closed);
        Sweep = null;
        IsBeingCancelled = false;
        IsVisiting = false;
        AsksForCopies = false;
        _isSummoned &= Breakage is null;
        Enter(Phase.Closed);
        if (!node.IsPool || Summary is null)
            return;
        emit(new SaveSummary(Name, Summary.OutlastsRestart ? Summary : null));
        if (IsOver && !Wanted.IsCancelled && (!wasOver || Breakage is not null))
        {
            emit(IsComplete
                ? new Say(Severity.Notice, $"{Name} is complete")
                : new Say(Severity.Error, $"{Name} failed: {Summary.Reason}"));
        }
    }

    public void Deleted()
    {
        Breakage = null;
        Crashes.Clear();
        Enter(Phase.Closed);
    }

    /// <summary>Without a summary, the sweep is due a visit, which finds out what the store holds now.</summary>
    public void StoreChanged(bool isGone)
    {
        if (!IsClosed || Summary is null)
            return;
        if (isGone && (IsComplete || Summary.Reason == SweepSummary.DeletedReason))
            NoteDeletion();
        else
            Summary = null;
        _hasAskedForCopies = false;
        emit(new SaveSummary(Name, Summary));
    }

    /// <summary>Opens, closes or deletes the sweep if the time for that has come.</summary>
    public void Advance(NodeSituation situation)
    {
        if (!NeedsWork)
            _turnTicksLeft = 0;
        if (IsClosed && _mustDelete)
        {
            _mustDelete = false;
            Enter(Phase.Deleting);
            emit(new DeleteSweep(Name));
        }
        if (MayOpen && !situation.IsStopping && (_turnTicksLeft > 0 || _isSummoned))
            Open();
        if (!IsOpen)
            return;

        var sweep = Sweep!;
        sweep.IsOnTurn = _turnTicksLeft > 0;
        sweep.IsCancelled = Wanted.IsCancelled;
        sweep.MustClose = situation.IsStopping || IsBeingCancelled || MustCloseAtOnce;
        var wantsToClose = sweep.LocalJobs.Busy == 0 && (sweep.MustClose || sweep.HasNothingLeftHere);
        if (!wantsToClose)
            _ticksWaitingToClose = 0;
        else if (MayClose(sweep, situation))
            Close();
    }

    private void NoteDeletion()
    {
        Summary = Summary!.Deleted();
        emit(new Say(Severity.Warning, $"the directory of {Name} was deleted. It is copied again if another node has it"));
    }

    private bool IsSummons(IPeerMessage message) => message switch
    {
        News { AsksForCopies: true } => true,
        // The sender has the sweep on turn. If it is cancelled, the sender has only not heard of that yet.
        News { AsksForWork: true } or NodeReport { LacksBins: true } => !Wanted.IsCancelled,
        InDemand => NeedsWork,
        _ => false,
    };

    /// <summary>For a sweep without jobs that must stop, or that has nothing left to do here.</summary>
    private bool MayClose(SweepDecider sweep, NodeSituation situation)
    {
        var timing = node.Timing;
        if (sweep.MustClose)
        {
            var hasWaitedEnough = _ticksWaitingToClose * timing.Tick >= Handover;
            return MustCloseAtOnce || !situation.HasHadIsland || sweep.IsHandedOver || hasWaitedEnough;
        }

        // A plain run's process ends with its sweep, so it first waits for the nodes that are about to join or bring an edit.
        // A pool can open the sweep again.
        var nobodyIsComing = situation.HasHadIsland && (node.IsPool || situation.IsGathered);
        var hasLastCheckpoints = !sweep.MayGetCheckpoints || _ticksWaitingToClose > timing.TimeoutTicks;
        var hasGivenUpWaiting = _ticksWaitingToClose > timing.GatheringTicks;
        return (nobodyIsComing && hasLastCheckpoints) || hasGivenUpWaiting;
    }

    private SweepSummary Summarize(Closed closed)
    {
        var total = Sweep?.Backlog.BinsTotal ?? Wanted.Submissions[^1].Bins;
        if (Breakage is not null)
            return new(Name, Wanted.WorkStamp, SweepState.Failed, closed.SavedBins, total, Reasons.Of(Breakage), Digest: null);

        var backlog = Sweep!.Backlog;
        var unfinished =
            new SweepSummary(Name, Wanted.WorkStamp, SweepState.Queued, backlog.BinsDone, total, Reason: null, Sweep.Digest());
        if (Entry.Edition != Wanted.Edition)
            return unfinished with { WorkStamp = Entry.WorkStamp };
        if (backlog.Unfinished > 0)
        {
            // A failed sweep that was opened only to be copied is not tried again for that.
            return CurrentSummary is { State: SweepState.Failed } failed
                ? unfinished with { State = SweepState.Failed, Reason = failed.Reason }
                : unfinished;
        }
        return backlog.Failed.FirstOrDefault() is { } chain
            ? unfinished with { State = SweepState.Failed, Reason = $"{chain.Plan} failed: {chain.Failure}" }
            : unfinished with { State = SweepState.Complete };
    }

    private void Open()
    {
        Entry = Wanted;
        Enter(Phase.Opening);
        emit(new ForSweep(Name, new Open(Wanted.Record)));
    }

    private void Close()
    {
        Enter(Phase.Closing);
        emit(new ForSweep(Name, new Close()));
    }

    private void Enter(Phase phase)
    {
        _phase = phase;
        _ticksInPhase = 0;
    }
}

/// <summary>What a sweep must know of its node to decide whether to be open.</summary>
/// <param name="HasHadIsland">False only for a node's first seconds. It stays true while the node changes islands.</param>
/// <param name="IsGathered">See <see cref="Island.GatheredAt"/>.</param>
internal readonly record struct NodeSituation(bool IsStopping, bool HasHadIsland, bool IsGathered);

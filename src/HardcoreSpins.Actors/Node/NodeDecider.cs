namespace HardcoreSpins.Actors;

/// <summary>
/// All that a node decides, except which island to be in. It follows the queue, shares its workers among the sweeps in their
/// turn, and obeys its users. A single machine is a cluster of one, and a plain run a queue of one.
/// </summary>
internal sealed class NodeDecider : Decider
{
    private readonly NodeSettings _node;
    private readonly Random _random;
    private readonly QueueKeeper _queue;
    private readonly LocalSweeps _sweeps;
    private readonly WorkerAllowance _allowance;
    private readonly WorkerSharing _workers;
    private readonly VitalsExchange _vitals;
    private readonly InventoryExchange _inventories;
    private readonly PendingOrders _orders;
    private readonly UnknownSweeps _unknownSweeps = new();
    private readonly Speedometer _speedometer = new();

    /// <summary>What the sweeps have sent to this node itself. It is empty between two events.</summary>
    private readonly Queue<Envelope> _toSelf = [];

    /// <summary>Null until the node first is in one. Until then it starts no job, and hears no peer.</summary>
    private Island? _island;

    private Sensed _sensed = new(SpareBytes: 0, BytesSent: 0, BytesReceived: 0, IsWorkingTime: true);

    /// <summary>The present event may have changed a sweep that is closed, so all sweeps must be looked at.</summary>
    private bool _mustSurvey;

    /// <summary>The first failure that has made the node stop, if any did.</summary>
    private Exception? _abortCause;

    private TimeSpan? _lastTickAt;
    private long _ticks;

    /// <summary>It has said <see cref="Exit"/>, and ignores all further events.</summary>
    private bool _hasExited;

    /// <param name="summaries">Of the sweeps that an earlier process has closed.</param>
    public NodeDecider(NodeSettings node, SweepQueue? queue, IEnumerable<SweepSummary> summaries)
    {
        _node = node;
        _random = new Random(node.Seed);
        _sweeps = new LocalSweeps(node, summaries, Do);
        _queue = new QueueKeeper(node, queue, Do, removed: name => _sweeps.Find(name)!.Remove());
        _allowance = new WorkerAllowance(node.Workers, Do);
        _workers = new WorkerSharing(node, _sweeps, _allowance, _speedometer);
        _vitals = new VitalsExchange(node.Name, node.Timing, SendAboutNode);
        _inventories = new InventoryExchange(node.Name, node.Timing, SendAboutNode);
        _orders = new PendingOrders(Do);
        _sweeps.Follow(_queue.Wanted);
    }

    public bool IsPaused => _allowance.IsPaused;

    private bool IsGathered => _island?.Members is [NodeSettings.LocalName] || _island?.GatheredAt == _queue.Held?.Hash;

    private NodeSituation Situation => new(_allowance.IsStopping, HasHadIsland: _island is not null, IsGathered);

    /// <summary>All that <c>status</c> shows. It is valid until the next event.</summary>
    public NodeView View()
    {
        var gone = _island?.Gone.Select(node => new GoneNode(node.Key, node.Value, _vitals.LastOf(node.Key))) ?? [];
        return new NodeView(
            _node.Name, _sweeps.InQueue, _sweeps.First, _vitals.All(OwnVitals(), _island), _island?.Members[0], [.. gone]);
    }

    /// <summary>The decider of a sweep that is open or closing, even if it has left the queue.</summary>
    public SweepDecider? SweepNamed(string name) => _sweeps.Find(name)?.Sweep;

    protected override void Handle(IEvent happened, TimeSpan now)
    {
        if (_hasExited)
            return;
        _mustSurvey |= happened is not (Envelope or InSweep);
        switch (happened)
        {
            case Envelope envelope:
                Hear(envelope);
                break;
            case InSweep(var name, var inSweep) when _sweeps.Find(name) is { } sweep:
                Handle(sweep, inSweep);
                break;
            case Sensed sensed:
                _sensed = sensed;
                _allowance.Tick(sensed.IsWorkingTime, now);
                break;
            case Tick:
                CountTick(now);
                break;
            case Island island:
                Regroup(island);
                break;
            case QueueHeard heard:
                _queue.Hear(heard);
                break;
            case Ordered(var id, Control control):
                _allowance.Obey(control, now);
                // A stop is done only when the node exits.
                _orders.Add(id, isDone: () => control.Kind != ControlKind.Stop && _workers.Busy <= _allowance.Allowed);
                break;
            case Ordered(var id, var order):
                ChangeQueue(id, order);
                break;
            case Abort(var cause):
                AbortFor(cause);
                break;
        }
        Advance();
    }

    private void SendAboutNode(string to, IPeerMessage message) => Do(new Send(to, SweepHash: 0, message));

    private void AbortFor(Exception cause)
    {
        _abortCause ??= cause;
        _allowance.IsStopping = true;
    }

    private void CountTick(TimeSpan now)
    {
        _speedometer.Elapsed((now - _lastTickAt)?.TotalSeconds ?? 0);
        _lastTickAt = now;
        _ticks++;
        _sweeps.Tick();
        _unknownSweeps.Tick().ForEach(SayAbsent);
        if (_island is null)
            return;
        foreach (var sweep in _sweeps.Open)
            sweep.Tick();
        _vitals.Tick(OwnVitals(), _island);
        if (_node.IsPool)
            _inventories.Tick(_sweeps.Inventory);
    }

    private void Regroup(Island island)
    {
        var haveMembersChanged = _island?.Members != island.Members;
        _island = island;
        if (!haveMembersChanged)
            return;
        foreach (var sweep in _sweeps.Open)
            sweep.Regroup(island.Members);
        if (_node.IsPool)
            _inventories.Regroup(island.Members, _sweeps.Inventory);
    }

    private void Hear(Envelope envelope)
    {
        if (_island is null)
            return;
        switch (envelope.Message)
        {
            case Vitals vitals:
                _vitals.Hear(vitals with { Name = envelope.From }, _island);
                break;
            case AllVitals all:
                _vitals.Hear(all);
                break;
            case Inventory inventory:
                _inventories.Hear(envelope.From, inventory);
                _mustSurvey = true;
                break;
            default:
                HearOfSweep(envelope);
                break;
        }
    }

    private void HearOfSweep(Envelope envelope)
    {
        var (from, hash, message) = envelope;
        var lifecycle = _sweeps.Find(hash);
        if (lifecycle is { IsOpen: true, Sweep: { } sweep } && sweep.Hash == hash)
        {
            sweep.Hear(from, message);
            return;
        }
        // The senders of the other kinds wait for nothing.
        if (message is not (NodeReport or News or PullRequest or InDemand) || from == _node.Name)
            return;
        if (!_allowance.IsStopping && lifecycle?.HearEarly(envelope) == true)
        {
            _mustSurvey |= lifecycle.IsClosed;
            return;
        }
        var mayHearOfItSoon = _node.IsPool && lifecycle is null;
        if (!mayHearOfItSoon || !_unknownSweeps.TryHold(envelope))
            SayAbsent(envelope);
    }

    private void SayAbsent(Envelope envelope)
    {
        // A supervisor tells all members of a demand, and waits for none.
        if (envelope.Message is not InDemand)
            Do(new Send(envelope.From, envelope.SweepHash, new Absent()));
    }

    private void Handle(SweepLifecycle lifecycle, IEvent happened)
    {
        _mustSurvey |= happened is Opened or Rejected or Broke or Closed or Deleted or StoreChanged;
        switch (happened)
        {
            case Opened opened:
                Begin(lifecycle, opened);
                break;
            case Rejected(var reason):
                _queue.Rejected(lifecycle.Entry, reason);
                lifecycle.Rejected();
                break;
            case Broke(var cause):
                lifecycle.Broke(cause);
                // A pool goes on with its other sweeps.
                if (!_node.IsPool)
                    AbortFor(cause);
                break;
            case Closed closed:
                lifecycle.Closed(closed);
                break;
            case Deleted:
                lifecycle.Deleted();
                break;
            case StoreChanged(var isGone):
                lifecycle.StoreChanged(isGone);
                break;
            default:
                if (happened is Worked worked)
                    _speedometer.Note(lifecycle.Sweep!.Backlog.Find(worked.Chain)!.Plan, worked);
                lifecycle.Sweep!.Handle(happened);
                break;
        }
    }

    private void Begin(SweepLifecycle lifecycle, Opened opened)
    {
        var entry = _queue.Opened(lifecycle.Entry, opened.Record);
        // Half the range is left for the versions and requests that count up from the session.
        var session = _random.NextInt64(1, long.MaxValue / 2);
        var sweep = new SweepDecider(
            _node, entry.Edition.Hash, opened, session, lifecycle.Crashes, lifecycle.AsksForCopies, OutboxFor(entry));
        sweep.Regroup(_island?.Members ?? [_node.Name]);
        foreach (var early in lifecycle.Opened(entry, sweep, isEmpty: opened.Chains is []))
            _toSelf.Enqueue(early);
    }

    private SweepOutbox OutboxFor(QueueEntry entry)
    {
        return new SweepOutbox(DoForSweep, SendAboutSweep);

        void DoForSweep(ICommand command) => Do(command switch
        {
            Say say when _node.IsPool => say with { Text = $"{entry.Name}: {say.Text}" },
            Say => command,
            _ => new ForSweep(entry.Name, command),
        });

        void SendAboutSweep(string to, IPeerMessage message)
        {
            if (to == _node.Name)
                _toSelf.Enqueue(new Envelope(to, entry.Edition.Hash, message));
            else
                Do(new Send(to, entry.Edition.Hash, message));
        }
    }

    private void ChangeQueue(long id, IOrder order)
    {
        var refusal = order switch
        {
            Submit submit => _queue.Submit(AsNewAttempt(submit)),
            Cancel(var name) => _queue.Cancel(name),
            SetPriority setPriority => _queue.SetPriority(setPriority),
            Remove(var name) => ObjectionToRemoving(_sweeps.Find(name)) ?? _queue.Remove(name),
            Retire(var address) when address == _node.Name || _island?.Members.Contains(address) == true =>
                $"{address} is one of the nodes that are up: stop it first",
            Retire(var address) => _queue.Retire(address),
            _ => throw new ArgumentOutOfRangeException(nameof(order)),
        };
        if (refusal is not null)
        {
            Do(new Answer(id, refusal));
            return;
        }
        // Waiting a moment for the neighbours lets the change outlive this machine.
        var lastTick = _ticks + _node.Timing.FirstAnswerTicks;
        _orders.Add(id, () => (IsGathered || _ticks >= lastTick) && HasTakenEffect(order), () => FailureOf(order));
    }

    /// <summary>
    /// A failed sweep that is submitted again unchanged becomes a new edition all the same. Otherwise the nodes that have yet to
    /// hear of the submission would report their old crashes, and it would fail again at once.
    /// </summary>
    private Submit AsNewAttempt(Submit submit)
    {
        var record = submit.Record;
        if (_sweeps.Find(record.Name) is not { Summary.State: SweepState.Failed } failed || failed.Wanted.Record != record)
            return submit;
        return submit with { Record = record with { Revision = record.Revision + 1, EditedAtUnixMilliseconds = submit.At } };
    }

    private string? ObjectionToRemoving(SweepLifecycle? sweep)
    {
        if (sweep is null or { IsRemoved: true } or { Wanted.IsCancelled: true })
            return null;
        if (!sweep.IsOver)
            return $"{sweep.Name} is not finished: cancel it first";
        var hasFailedOnlyHere = sweep.Breakage is not null && _node.Name != NodeSettings.LocalName;
        var isRunElsewhere =
            !sweep.IsComplete && _island is not null && _vitals.IsRunAnywhere(sweep.Wanted.Edition.Hash, _island);
        return hasFailedOnlyHere || isRunElsewhere
            ? $"{sweep.Name} has failed on this node, but others may be working on it: cancel it first"
            : null;
    }

    private bool HasTakenEffect(IOrder order) => order switch
    {
        Cancel(var name) => _sweeps.Find(name)?.IsBeingCancelled != true,
        Remove(var name) => _sweeps.Find(name)?.IsBeingDeleted != true,
        _ => !_queue.IsEditing,
    };

    private string? FailureOf(IOrder order)
    {
        if (order is not Submit { Record: var record })
            return null;
        if (_queue.IsPending(record))
            return "the process stopped before it took the edit: give the edited file to 'run'";
        if (_node.IsPool && _queue.Held!.Find(record.Name)?.HasTextOf(record) == false)
            return $"another sweep '{record.Name}' was submitted at the same time, and has taken the place of this one";
        return _queue.Rejection;
    }

    /// <summary>Acts on all that the last event has changed.</summary>
    private void Advance()
    {
        var isSurveyed = _mustSurvey;
        if (_mustSurvey)
        {
            _sweeps.Follow(_queue.Wanted);
            _unknownSweeps.TakeKnown(hash => _sweeps.Find(hash) is not null).ForEach(HearOfSweep);
            _sweeps.Survey(_inventories, Situation);
        }
        _mustSurvey = false;
        ShareWorkers();
        while (_toSelf.TryDequeue(out var envelope))
        {
            Hear(envelope);
            ShareWorkers();
        }
        foreach (var sweep in _sweeps.Line)
            sweep.Advance(Situation);

        // A plain run that is not told to stop has its sweep open until that is over.
        var hasNothingLeft = _allowance.IsStopping || (!_node.IsPool && _queue.Wanted.Length > 0);
        _hasExited = isSurveyed && hasNothingLeft && _sweeps.AreAllClosed;
        _orders.AnswerThoseDone(_hasExited);
        if (_hasExited)
        {
            var areAllDone = _sweeps.InQueue.All(sweep => sweep.IsComplete || sweep.Wanted.IsCancelled);
            Do(new Exit(IsComplete: _queue.Held is not null && areAllDone, _abortCause));
        }
    }

    private void ShareWorkers()
    {
        if (_island is { } island)
            _workers.Share(_sensed.SpareBytes, Situation, hash => _vitals.IsRunAnywhere(hash, island));
    }

    private Vitals OwnVitals()
    {
        var leases =
            from sweep in _sweeps.Open
            from job in sweep.LocalJobs.Running
            select new Lease(sweep.Hash, job.Chain, job.Steps);
        return new Vitals(
            _node.Name, _allowance.Workers, _allowance.IsPaused, _speedometer.Speed, _speedometer.BinsPerSecond, [.. leases],
            _sensed.BytesSent, _sensed.BytesReceived);
    }
}

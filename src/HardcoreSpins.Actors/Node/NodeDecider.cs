namespace HardcoreSpins.Actors;

/// <summary>
/// All that a node decides, except which island to be in. It keeps the sweeps of its queue open, shares its workers among
/// them in their turn, and obeys its users. A single machine is a cluster of one, and a plain run a queue of one.
/// </summary>
internal sealed class NodeDecider : Decider
{
    private readonly NodeSettings _node;
    private readonly Random _random;
    private readonly QueueKeeper _queue;
    private readonly WorkerAllowance _allowance;
    private readonly Census _census;
    private readonly Speedometer _speedometer = new();
    private readonly Dictionary<string, Ending> _endings;
    private readonly Dictionary<string, Slot> _slots = [];
    private readonly Queue<Envelope> _toSelf = [];
    private readonly List<(long Id, Func<bool> IsDone, Func<string?> Refusal)> _orders = [];
    private QueueEntry[]? _wanted;
    private Dictionary<ulong, Slot> _byHash = [];
    private List<Slot> _open = [];
    private Island? _island;
    private Sensed _sensed = new(0, 0, 0, IsWorkingTime: true);
    private Exception? _abortion;
    private TimeSpan? _lastTick;
    private long _ticks;
    private bool _hasExited;

    /// <param name="complete">The sweeps that an earlier process has finished.</param>
    public NodeDecider(NodeSettings node, SweepQueue? queue, IEnumerable<Ending> complete)
    {
        (_node, _random, _endings) = (node, new Random(node.Seed), complete.ToDictionary(ending => ending.Name));
        (_queue, _allowance) = (new QueueKeeper(node, queue, Do), new WorkerAllowance(node.Workers, Do));
        _census = new Census(node.Name, node.Timing, (to, message) => Do(new Send(to, 0, message)));
    }

    public bool IsPaused => _allowance.IsPaused;

    private int Busy => _open.Sum(slot => slot.Sweep!.LocalJobs.Busy);

    private bool IsGathered => _island?.Members is [NodeSettings.LocalName] || _island?.GatheredAt == _queue.Held?.Hash;

    /// <summary>All that <c>status</c> shows. It is valid until the next event.</summary>
    public NodeView View() => new(
        _node.Name, [.. _queue.Wanted.Select(entry => _slots[entry.Name])], _census.All(OwnVitals(), _island),
        _island?.Members[0],
        [.. (_island?.Gone ?? new Dictionary<string, NodeState>())
            .Select(gone => (gone.Key, gone.Value, _census.LastOf(gone.Key)))]);

    protected override void Handle(IEvent happened, TimeSpan now)
    {
        if (_hasExited)
            return;
        switch (happened)
        {
            case Envelope envelope:
                Hear(envelope);
                break;
            case InSweep(var name, var inSweep):
                Handle(_slots[name], inSweep);
                break;
            case Sensed sensed:
                _sensed = sensed;
                _allowance.Tick(sensed.IsWorkingTime, now);
                break;
            case Tick:
                CountTick(now);
                break;
            case Island island:
                if (_island?.Members != island.Members)
                    _open.ForEach(slot => slot.Sweep!.Regroup(island.Members));
                _island = island;
                break;
            case QueueHeard heard:
                _queue.Hear(heard);
                break;
            case Ordered(var id, var order):
                Obey(id, order, now);
                break;
            case Abort(var cause):
                (_abortion, _allowance.IsStopping) = (_abortion ?? cause, true);
                break;
        }
        Advance(isRoutine: happened is Envelope or InSweep(_, not (Opened or Rejected or Broke or Closed)));
    }

    private void CountTick(TimeSpan now)
    {
        _speedometer.Elapsed((now - _lastTick)?.TotalSeconds ?? 0);
        (_lastTick, _ticks) = (now, _ticks + 1);
        foreach (var slot in _slots.Values)
            slot.Tick();
        if (_island is null)
            return;
        _open.ForEach(slot => slot.Sweep!.Tick());
        _census.Tick(OwnVitals(), _island);
    }

    private void Hear(Envelope envelope)
    {
        var (from, hash, message) = envelope;
        if (_island is null)
            return;
        if (message is Vitals vitals)
            _census.Hear(vitals with { Name = from }, _island);
        else if (message is AllVitals all)
            _census.Hear(all);
        else if (_open.Find(slot => slot.Sweep!.Hash == hash) is { } open)
            open.Sweep!.Hear(from, message);
        else if (message is NodeReport or News or PullRequest && from != _node.Name && !IsAboutToOpen(hash, message))
            Do(new Send(from, hash, new Absent()));
    }

    private bool IsAboutToOpen(ulong hash, IPeerMessage message)
    {
        if (!_byHash.TryGetValue(hash, out var slot) || _allowance.IsStopping)
            return false;
        if (_node.IsPool && message is NodeReport { LacksBins: true } or News { LacksBins: true } && slot.IsClosed && slot.Wake())
            slot.Advance(isNodeStopping: false, IsGathered);
        return slot.IsOpening;
    }

    private void Handle(Slot slot, IEvent happened)
    {
        switch (happened)
        {
            case Opened opened:
                Begin(slot, _queue.Opened(slot.Entry, opened.Record), opened);
                break;
            case Rejected(var reason):
                _queue.Rejected(slot.Entry, reason);
                slot.Rejected();
                break;
            case Broke(var cause):
                slot.Broke(cause);
                (_abortion, _allowance.IsStopping) = _node.IsPool ? (_abortion, _allowance.IsStopping) : (_abortion ?? cause, true);
                break;
            case Closed:
                End(slot);
                break;
            default:
                if (happened is Worked worked)
                    _speedometer.Note(slot.Sweep!.Backlog.Find(worked.Chain)!.Plan, worked);
                slot.Sweep!.Handle(happened);
                break;
        }
    }

    private void Begin(Slot slot, QueueEntry entry, Opened opened)
    {
        var hash = entry.Edition.Hash;
        var outbox = new SweepOutbox(
            command => Do(command is not Say say ? new ForSweep(entry.Name, command)
                : _node.IsPool ? say with { Text = $"{entry.Name}: {say.Text}" } : say),
            (to, message) =>
            {
                if (to == _node.Name)
                    _toSelf.Enqueue(new Envelope(to, hash, message));
                else
                    Do(new Send(to, hash, message));
            });
        var session = _random.NextInt64(1, long.MaxValue / 2);
        slot.Opened(entry, new SweepDecider(_node, hash, opened, session, slot.Crashes, slot.IsWoken, outbox));
        slot.Sweep!.Regroup(_island?.Members ?? [_node.Name]);
        if (slot.IsWoken)
            SaveEndings();
    }

    private void End(Slot slot)
    {
        var (saved, wasOver) = (slot.IsWoken ? null : slot.Ending, slot is { IsOver: true, Breakage: null });
        slot.Closed();
        if (!_node.IsPool || slot.Ending == saved)
            return;
        if (!wasOver && slot is { IsOver: true, Ending: var (name, _, state, _, _, reason) })
            Do(state == SweepState.Failed
                ? new Say(Severity.Error, $"{name} failed: {reason}")
                : new(Severity.Notice, $"{name} is complete"));
        SaveEndings();
    }

    // A woken sweep may lose bins to a mismatch, so after a kill it must not pass for complete.
    private void SaveEndings() => Do(new SaveEndings(
    [
        .. _slots.Values.Where(slot => !slot.IsWoken).Select(slot => slot.Ending).OfType<Ending>()
            .Where(ending => ending.State != SweepState.Failed),
    ]));

    private void Obey(long id, IOrder order, TimeSpan now)
    {
        if (order is Control control)
        {
            _allowance.Obey(control, now);
            _orders.Add((id, () => control.Kind != ControlKind.Stop && Busy <= _allowance.Allowed, () => null));
            return;
        }
        var refusal = order switch
        {
            Submit submit => _queue.Submit(submit),
            Cancel(var name) => _queue.Cancel(name),
            Retire(var address) when _island?.Members.Contains(address) == true || address == _node.Name =>
                $"{address} is one of the nodes that are up: stop it first",
            Retire(var address) => _queue.Retire(address),
            _ => throw new ArgumentOutOfRangeException(nameof(order)),
        };
        // Waiting a moment for the neighbours lets the change outlive this machine.
        var latest = _ticks + _node.Timing.FirstAnswerTicks;
        bool IsDone() => refusal is not null || (!_queue.IsEditing && (IsGathered || _ticks >= latest)
            && (order is not Cancel(var name) || _slots[name] is { IsClosed: true } or { Wanted.IsCancelled: false }));
        string? LateRefusal() => order is not Submit submit ? null
            : _queue.IsPending(submit.Record) ? "the process stopped before it took the edit: give the edited file to 'run'"
            : _queue.Rejection;
        _orders.Add((id, IsDone, () => refusal ?? LateRefusal()));
    }

    /// <param name="isRoutine">The event cannot have changed a sweep that is not open, and there may be a thousand.</param>
    private void Advance(bool isRoutine)
    {
        if (!isRoutine)
            FollowQueue();
        ShareWorkers();
        while (_toSelf.TryDequeue(out var envelope))
        {
            Hear(envelope);
            ShareWorkers();
        }
        AdvanceSlots(_open);
        _open.RemoveAll(slot => !slot.IsOpen);

        var isOver = !isRoutine && _slots.Values.All(slot => slot.IsClosed)
            && (_allowance.IsStopping || (!_node.IsPool && _queue.Wanted.Length > 0));
        foreach (var order in _orders.Count == 0 ? [] : _orders.FindAll(order => isOver || order.IsDone()))
        {
            _orders.Remove(order);
            Do(new Answer(order.Id, order.Refusal()));
        }
        if (_hasExited = isOver)
        {
            var left = _queue.Wanted.Select(entry => _slots[entry.Name]).Where(slot => !slot.Wanted.IsCancelled);
            Do(new Exit(_queue.Held is not null && left.All(slot => slot is { IsOver: true, Ending.State: SweepState.Complete }),
                _abortion));
        }
    }

    private void FollowQueue()
    {
        if (_wanted != _queue.Wanted)
        {
            foreach (var entry in _wanted = _queue.Wanted)
            {
                if (!_slots.TryAdd(entry.Name, new Slot(entry, _endings.GetValueOrDefault(entry.Name), _node, Do)))
                    _slots[entry.Name].Want(entry);
            }
            _byHash = _wanted.ToDictionary(entry => entry.Edition.Hash, entry => _slots[entry.Name]);
        }
        var slots = Array.ConvertAll(_wanted, entry => _slots[entry.Name]);
        AdvanceSlots(slots);

        // A sweep that comes to stand ahead of others should not wait minutes for their jobs to end.
        var open = slots.Where(slot => slot.IsOpen).ToList();
        var ranked = open.Where(slot => !slot.IsWoken).ToList();
        var unchanged = ranked.Zip(_open.Where(ranked.Contains)).TakeWhile(pair => pair.First == pair.Second).Count();
        _open = open;
        ranked.Skip(unchanged + 1).ToList().ForEach(slot => slot.Sweep!.LocalJobs.Interrupt(keeping: 0));
    }

    private void AdvanceSlots(IEnumerable<Slot> slots)
    {
        foreach (var slot in slots)
            slot.Advance(_allowance.IsStopping, _island is null ? null : _node.IsPool || IsGathered);
    }

    /// <summary>Offers the free workers to each sweep in turn, as long as those before it have no use for them.</summary>
    private void ShareWorkers()
    {
        for (var busy = -1; _island is not null && busy != Busy;)
        {
            busy = Busy;
            var freeBytes = Math.Min(_sensed.SpareBytes, _node.MemoryBytes - _open.Sum(slot => slot.Sweep!.LocalJobs.BusyBytes));
            var (spare, isOffered) = (_allowance.Allowed, true);
            foreach (var sweep in _open.Select(slot => slot.Sweep!))
            {
                sweep.LocalJobs.Interrupt(keeping: spare);
                var hasUse = sweep is { IsStopping: false, Backlog.Open: > 0 };
                var free = isOffered && hasUse ? Math.Max(0, _allowance.Allowed - Busy) : 0;
                sweep.Advance(new Capacity(
                    _allowance.Allowed, free, _allowance.Workers > 0 ? _node.MemoryBytes : null, freeBytes, _speedometer.Speed));
                (spare, isOffered) = (Math.Max(0, spare - sweep.LocalJobs.Busy), isOffered && (sweep.LocalJobs.HasNoWorkToGive || !hasUse));
            }
        }
    }

    private Vitals OwnVitals() => new(
        _node.Name, _allowance.Workers, _allowance.IsPaused, _speedometer.Speed, _speedometer.BinsPerSecond,
        [.. _open.SelectMany(slot => slot.Sweep!.LocalJobs.Running.Select(job => new Lease(slot.Sweep.Hash, job.Chain, job.Steps)))],
        _sensed.BytesSent, _sensed.BytesReceived);
}

namespace HardcoreSpins.Simulator;

/// <summary>One hcspins process: the real deciders, with this in place of their actors.</summary>
internal sealed class NodeProcess
{
    private readonly World _world;
    private readonly NodeDecider _decider;
    private readonly Rejoiner _rejoiner;
    private readonly FetchWatch _fetchWatch;
    private readonly Dictionary<string, OpenSweep> _sweeps = [];
    private readonly List<Action> _held = [];
    private double _sleptSeconds;
    private int _latestLife;
    private bool _hasExited;

    public NodeProcess(World world, Machine machine)
    {
        (_world, Machine, Orders) = (world, machine, new Orders(world, machine));
        _fetchWatch = new FetchWatch(world, machine);
        var node =
            new NodeSettings(machine.Name, machine.Workers, machine.MemoryBytes, world.Timing, world.IsPool, world.Random.Next());
        _decider = new NodeDecider(node, machine.Disk.Queue, machine.Disk.Summaries.Values);
        _rejoiner =
            new Rejoiner(node, machine.Disk.Queue, machine.Disk.Peers, machine.Number == 0 ? [] : [world.Machines[0].Name]);
        Identity = Identity.Of(node, machine.Disk.Queue);
        After(0, Tick);
    }

    public Machine Machine { get; }

    public Identity Identity { get; private set; }

    public Life? Life { get; private set; }

    public Island? Island { get; private set; }

    public bool IsFrozen { get; private set; }

    public Orders Orders { get; }

    /// <summary>How often it has opened a sweep.</summary>
    public int Openings { get; private set; }

    public int Running => _sweeps.Values.Sum(sweep => sweep.Jobs.Count);

    public IReadOnlyDictionary<string, OpenSweep> Sweeps => _sweeps;

    public NodeView View => _decider.View();

    private TimeSpan Clock => TimeSpan.FromSeconds(_world.Now - _sleptSeconds);

    public Worker? JobOf(string sweep, ChainId chain) => _sweeps.GetValueOrDefault(sweep)?.Jobs.GetValueOrDefault(chain);

    public int JobsOf(string sweep) => _sweeps.GetValueOrDefault(sweep)?.Jobs.Count ?? 0;

    public long BytesOf(string sweep) => _sweeps.GetValueOrDefault(sweep)?.Jobs.Values.Sum(job => job.MemoryBytes) ?? 0;

    public SweepLifecycle? LifecycleOf(string sweep) => Array.Find(View.Sweeps, lifecycle => lifecycle.Name == sweep);

    public void After(double seconds, Action action) => At(_world.Now + seconds, action);

    public void At(double time, Action action) => _world.At(time, () =>
    {
        if (Machine.Process != this)
            return;
        if (IsFrozen)
            _held.Add(action);
        else
            action();
    });

    /// <param name="isAsleep">Whether its steady clock stands still too, as when a machine is suspended.</param>
    public void Freeze(double seconds, bool isAsleep)
    {
        if (IsFrozen)
            return;
        IsFrozen = true;
        _world.After(seconds, () =>
        {
            (IsFrozen, _sleptSeconds) = (false, _sleptSeconds + (isAsleep ? seconds : 0));
            // At once, so that nothing overtakes them.
            for (var i = 0; i < _held.Count && Machine.Process == this; i++)
                _held[i]();
            _held.Clear();
        });
    }

    public void Order(IOrder order, Action<string?>? answered = null) => After(0, () =>
    {
        if (_hasExited)
            return;
        var before = Machine.Disk.Queue;
        var isRefused = false;
        _world.QueueWitness.Ordering(order, before);
        var number = Orders.Give(order, Clock, refusal =>
        {
            isRefused = refusal is not null;
            answered?.Invoke(refusal);
        });
        var wasUnfinished = order is Remove(var name) && LifecycleOf(name) is { Wanted.IsCancelled: false, IsOver: false };
        Decide(new Ordered(number, order));
        _world.Witness.Require(isRefused || !wasUnfinished, "a sweep that still needs work is removed");
        if (_world.IsPool && !isRefused)
            _world.QueueWitness.Obeyed(Machine, order, before!, Machine.Disk.Queue!);
    });

    public void Receive(Envelope envelope)
    {
        _fetchWatch.Hear(envelope);
        if (envelope.Message is IIslandMessage)
            Rejoin(envelope);
        else
            Decide(envelope);
    }

    public void Decide(IEvent happened)
    {
        Trace(happened);
        foreach (var command in _decider.Decide(happened, Clock))
            Execute(command, toOther: Rejoin);
    }

    public void Rejoin(IEvent happened)
    {
        Trace(happened);
        foreach (var command in _rejoiner.Decide(happened, Clock))
            Execute(command, toOther: Decide);
    }

    private void Trace(object what)
    {
        if (_world.Trace is not null && what is not (Actors.Tick or Sensed or InSweep(_, Worked) or Introduce or Send))
            _world.Log(Machine.Name, Tracing.Describe(what));
    }

    private void Tick()
    {
        Orders.Tick(Clock, Machine.IsWorkingTime);
        Decide(new Sensed(Machine.IsShortOfMemory ? User.LargeLatticeBytes / 2 : 1L << 36, 0, 0, Machine.IsWorkingTime));
        Life?.Tick();
        Rejoin(Actors.Tick.Instance);
        foreach (var sweep in _sweeps.Values.ToList())
            sweep.Tick();
        Decide(Actors.Tick.Instance);
        _fetchWatch.Tick(
            from sweep in _sweeps.Values
            let decider = _decider.SweepNamed(sweep.Name)
            from job in decider?.LocalJobs.Running ?? []
            where !sweep.Jobs.ContainsKey(job.Chain)
            select (decider.Hash, job.Chain));
        After(_world.Tick * _world.Between(1, 1.02), Tick);
    }

    private void Execute(ICommand command, Action<IEvent> toOther)
    {
        Trace(command);
        switch (command)
        {
            case Send send:
                _world.ReceiptWitness.Sending(this, send);
                _world.Network.Send(this, send);
                break;
            case ForSweep(var name, Open open):
                _world.Witness.Require(!_sweeps.ContainsKey(name), "a sweep is opened twice");
                _world.Witness.Require(!Machine.Disk.ToDelete.Contains(name), "a removed sweep's data are opened");
                Openings++;
                _sweeps[name] = new OpenSweep(_world, this, name, open.Record, closed: () => _sweeps.Remove(name));
                break;
            case ForSweep(var name, var forSweep):
                _sweeps[name].Execute(forSweep);
                break;
            case Pass(var passed):
                Island = passed as Island ?? Island;
                After(0, () => toOther(passed));
                break;
            case Say say:
                _world.Witness.Said(Machine, say);
                break;
            case SaveQueue or SaveSummary or DeleteSweep or Remember:
                ExecuteForHome(command);
                break;
            case Answer answer:
                Orders.Answer(answer, this);
                break;
            case Exit exit:
                _hasExited = true;
                var wanted = Machine.Disk.Queue?.Entries.Where(entry => !entry.IsCancelled) ?? [];
                _world.Witness.Require(
                    !exit.IsComplete || wanted.All(entry => Copies.AreComplete(_world, Machine, entry)),
                    "a node ends as if it were complete");
                _world.Witness.Require(_sweeps.Count == 0, "a node ends with a sweep open");
                Rejoin(new Leave(exit.Cause?.Message));
                After(0.01, () =>
                {
                    Machine.Kill();
                    Machine.LastExit = exit;
                });
                break;
            default:
                ExecuteForLink(command);
                break;
        }
    }

    private void ExecuteForHome(ICommand command)
    {
        var disk = Machine.Disk;
        switch (command)
        {
            case SaveQueue(var queue, var removed):
                _world.QueueWitness.Saving(disk.Queue, queue);
                disk.Queue = queue;
                disk.ToDelete.UnionWith(removed);
                Array.ForEach(removed, name => disk.Summaries.Remove(name));
                break;
            case SaveSummary(var name, null):
                disk.Summaries.Remove(name);
                break;
            case SaveSummary(var name, { } summary):
                _world.Witness.CheckSummary(Machine, summary);
                disk.Summaries[name] = summary;
                break;
            case DeleteSweep(var name):
                _world.Witness.Require(_world.QueueWitness.WasEverRemoved(name), "a sweep is deleted that nobody has removed");
                _world.Witness.Require(!_sweeps.ContainsKey(name), "an open sweep is deleted");
                disk.Delete(name);
                After(_world.Between(0, 0.05), () => Decide(new InSweep(name, new Deleted())));
                break;
            case Remember(var addresses):
                disk.Peers = addresses;
                break;
        }
    }

    private void ExecuteForLink(ICommand command)
    {
        if (command is StartLife or Down)
            _world.Witness.ChangesMembership(Machine, command);
        switch (command)
        {
            case Introduce(var identity):
                Identity = identity;
                break;
            case Call(var address):
                _world.Network.Call(this, address);
                break;
            case StartLife(var number):
                (Life, _latestLife) = (null, number);
                After(_world.Between(0.05, 0.6), () =>
                {
                    Life = number == _latestLife ? new Life(_world, this, number) : Life;
                    Rejoin(new Started(number));
                });
                break;
            case Join(var address):
                Life!.Join(_world[address]);
                break;
            case Down(var member):
                Life?.Down(member);
                break;
            default:
                throw new NotSupportedException($"The simulator does not know {command}.");
        }
    }
}

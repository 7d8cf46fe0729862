namespace HardcoreSpins.Simulator;

/// <summary>One hcspins process: the real deciders, with this in place of their actors.</summary>
internal sealed class NodeProcess
{
    private readonly World _world;
    private readonly NodeDecider _decider;
    private readonly Rejoiner _rejoiner;
    private readonly Dictionary<string, OpenSweep> _sweeps = [];
    private readonly Dictionary<long, Action<string?>> _orders = [];
    private readonly List<Action> _held = [];
    private double _sleptSeconds;
    private long _lastOrder;
    private int _latestLife;

    public NodeProcess(World world, Machine machine)
    {
        (_world, Machine, Workers) = (world, machine, machine.Workers);
        var node = new NodeSettings(machine.Name, machine.Workers, 1L << 36, world.Timing, world.IsPool, world.Random.Next());
        _decider = new NodeDecider(node, machine.Disk.Queue, machine.Disk.Endings);
        _rejoiner =
            new Rejoiner(node, machine.Disk.Queue, machine.Disk.Peers, machine.Number == 0 ? [] : [world.Machines[0].Name]);
        Identity = Identity.Of(node, machine.Disk.Queue);
        After(0, () => Decide(new Sensed(1L << 36, 0, 0, IsWorkingTime: true)));
        After(0, Tick);
    }

    public Machine Machine { get; }

    public Identity Identity { get; private set; }

    public Life? Life { get; private set; }

    public Island? Island { get; private set; }

    public bool IsFrozen { get; private set; }

    /// <summary>As the user last asked.</summary>
    public int Workers { get; private set; }

    public bool IsPaused { get; private set; }

    public int Running => _sweeps.Values.Sum(sweep => sweep.Jobs.Count);

    public IReadOnlyDictionary<string, OpenSweep> Sweeps => _sweeps;

    public NodeView View => _decider.View();

    private TimeSpan Clock => TimeSpan.FromSeconds(_world.Now - _sleptSeconds);

    public Worker? JobOf(string sweep, ChainId chain) => _sweeps.GetValueOrDefault(sweep)?.Jobs.GetValueOrDefault(chain);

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
        if (order is Control { Kind: not ControlKind.Stop } control)
            (Workers, IsPaused) = control.Kind == ControlKind.Workers
                ? (control.Workers, IsPaused)
                : (Workers, control.Kind == ControlKind.Pause);
        _orders[++_lastOrder] = answered ?? (_ => { });
        Decide(new Ordered(_lastOrder, order));
    });

    public void Receive(Envelope envelope)
    {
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
        if (_world.Trace is not null && what is not (Actors.Tick or InSweep(_, Worked) or Introduce or Send))
            _world.Log(Machine.Name, Tracing.Describe(what));
    }

    private void Tick()
    {
        Life?.Tick();
        Rejoin(Actors.Tick.Instance);
        foreach (var sweep in _sweeps.Values.ToList())
            sweep.Tick();
        Decide(Actors.Tick.Instance);
        After(_world.Tick * _world.Between(1, 1.02), Tick);
    }

    private void Execute(ICommand command, Action<IEvent> toOther)
    {
        Trace(command);
        switch (command)
        {
            case Send send:
                _world.Network.Send(this, send);
                break;
            case ForSweep(var name, Open open):
                _world.Witness.Require(!_sweeps.ContainsKey(name), "a sweep is opened twice");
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
            case SaveQueue(var queue):
                Machine.Disk.Queue = queue;
                break;
            case SaveEndings(var endings):
                Machine.Disk.Endings = endings;
                break;
            case Remember(var addresses):
                Machine.Disk.Peers = addresses;
                break;
            case Answer(var id, var refusal):
                _orders[id](refusal);
                break;
            case Exit exit:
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

    private void ExecuteForLink(ICommand command)
    {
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

using System.Diagnostics;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>Turns messages into the events of the <see cref="NodeDecider"/>, and its commands into messages.</summary>
internal sealed class NodeActor : TickingActor
{
    private const long SmallLatticeBytes = 8 << 20;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly NodeDecider _decider;
    private readonly NodeSettings _node;
    private readonly NodePorts _ports;
    private readonly PointActors _pointActors;
    private readonly NewestStatus _poolStatus = new();

    /// <summary>By sweep, from the command to open it until it is closed.</summary>
    private readonly Dictionary<string, IActorRef> _stores = [];

    /// <summary>By sweep, from the moment that it is open until it is closed.</summary>
    private readonly Dictionary<string, StatusBoard> _boards = [];

    /// <summary>The users' orders that have yet to be answered, by the numbers that the decider knows them by.</summary>
    private readonly Dictionary<long, Request> _requests = [];

    private long _lastRequest;

    public NodeActor(NodeSettings node, NodeDecider decider, RunOptions options, ComputeThreads threads, NodePorts ports)
        : base(node.Timing.Tick, cause => ports.Exit(new Exit(IsComplete: false, cause)))
    {
        _node = node;
        _decider = decider;
        _ports = ports;
        _pointActors = new PointActors(Context, threads, node.Timing, options.InspectBin);
        Receive<Tick>(tick =>
        {
            Decide(new Sensed(SpareBytes(), ports.Traffic.Sent, ports.Traffic.Received, options.IsWorkingTime()));
            _pointActors.Read().ForEach(Decide);
            Decide(tick);
            _pointActors.RetireIdle(after: node.Timing.Tick);
            Publish();
        });
        Receive<JobOver>(over => Array.ForEach(_pointActors.End(over), happened => Decide(new InSweep(over.Sweep, happened))));
        Receive<BoardOpened>(opened => _boards[opened.Sweep] = opened.Board);
        Receive<Analysed>(analysed => TellLastState(analysed.Sweep));
        Receive<Request>(Obey);
        Receive<IEvent>(happened =>
        {
            if (happened is InSweep(var name, Closed or Rejected))
            {
                _boards.Remove(name);
                _stores.Remove(name);
            }
            Decide(happened);
        });
    }

    // The load is the whole machine's or container's, file cache and all. So it must not be held against the heap's limit,
    // and must not keep small lattices from running.
    private static long SpareBytes()
    {
        var memory = GC.GetGCMemoryInfo();
        return Math.Max(SmallLatticeBytes, memory.HighMemoryLoadThresholdBytes - memory.MemoryLoadBytes);
    }

    private void Obey(Request request)
    {
        // The decider has no wall clock, which a pause needs to outlast a restart.
        if (request.Order is Control { Kind: ControlKind.Pause or ControlKind.Resume } control)
        {
            var pause = control.For is { } length ? new TimedPause(DateTimeOffset.UtcNow, length) : null;
            _ports.HomeActor.Tell(new SavePause(pause));
        }
        _lastRequest++;
        _requests[_lastRequest] = request;
        Decide(new Ordered(_lastRequest, request.Order));
    }

    private void Decide(IEvent happened)
    {
        var commands = _decider.Decide(happened, _clock.Elapsed);
        Array.ForEach(commands, Execute);
        if (_decider.IsPaused)
            _pointActors.Hurry();
        // A lattice that is kept in case its chain goes on must make room for another, and must not outlive its store.
        if (Array.Exists(commands, command => command is ForSweep(_, StartJob or Close)))
            _pointActors.RetireIdle(after: TimeSpan.Zero);
    }

    private void Execute(ICommand command)
    {
        switch (command)
        {
            case Send send:
                _ports.Send(send);
                break;
            case ForSweep(var name, StartJob start):
                _pointActors.Start(name, _boards[name].Store.Chains, start);
                break;
            case ForSweep(var name, StopJob stop):
                _pointActors.Stop(name, stop);
                break;
            case ForSweep(var name, Open open):
                _stores[name] = Context.ActorOf(Props.Create<StoreActor>(name, _ports.Home, _node.Timing, Self, _ports.Send));
                _stores[name].Tell(open);
                break;
            case ForSweep(var name, var forStore):
                _stores[name].Tell(forStore);
                break;
            case Say say:
                _ports.Events.Add(say);
                break;
            case Pass(var passed):
                _ports.Link.Tell(passed);
                break;
            case Answer(var id, var refusal):
                // A status that the user asks for next must show the order's effect.
                Publish();
                if (_requests.Remove(id, out var request))
                    _ports.HomeActor.Tell(new Reply(request, refusal));
                break;
            case Exit exit:
                Publish();
                _ports.Exit(exit);
                break;
            default:
                _ports.HomeActor.Tell(command);
                break;
        }
    }

    private void TellLastState(string name)
    {
        var sweep = _decider.SweepNamed(name);
        if (sweep is not null)
            _boards[name].Publish(_decider.View().ProgressOf(sweep));
        var isComplete = sweep?.Backlog.Unfinished == 0 && !sweep.Backlog.Failed.Any();
        _stores[name].Tell(isComplete ? RunState.Complete : RunState.Stopped);
    }

    private void Publish()
    {
        var view = _decider.View();
        foreach (var (name, board) in _boards)
        {
            if (_decider.SweepNamed(name) is { } sweep)
                board.Publish(view.ProgressOf(sweep));
        }
        if (_node.IsPool && _poolStatus.Put(PoolStatus.Of(view, _ports.Events.Latest)))
            _ports.HomeActor.Tell(_poolStatus);
    }
}

/// <summary>Where a <see cref="NodeActor"/>'s commands go.</summary>
/// <param name="Link">The <see cref="LinkActor"/>, or nobody on a single machine.</param>
internal sealed record NodePorts(
    IHome Home, EventLog Events, IActorRef HomeActor, IActorRef Link, Action<Send> Send, Traffic Traffic, Action<Exit> Exit);

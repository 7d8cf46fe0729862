using System.Diagnostics;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>Turns messages into the events of the <see cref="NodeDecider"/>, and its commands into messages.</summary>
internal sealed class NodeActor : TickingActor
{
    private const long SmallBytes = 8 << 20;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly NodeDecider _decider;
    private readonly NodeSettings _node;
    private readonly NodePorts _ports;
    private readonly PointActors _pointActors;
    private readonly Dictionary<string, IActorRef> _stores = [];
    private readonly Dictionary<string, StatusBoard> _boards = [];
    private readonly Dictionary<long, TaskCompletionSource<string?>> _requests = [];
    private long _lastRequest;

    public NodeActor(NodeSettings node, NodeDecider decider, RunOptions options, ComputeThreads threads, NodePorts ports)
        : base(node.Timing.Tick, cause => ports.Exit(new Exit(IsComplete: false, cause)))
    {
        (_node, _decider, _ports) = (node, decider, ports);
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
        Receive<(string Sweep, StatusBoard Board)>(opened => _boards[opened.Sweep] = opened.Board);
        Receive<Request>(request =>
        {
            _requests[++_lastRequest] = request.Outcome;
            Decide(new Ordered(_lastRequest, request.Order));
        });
        Receive<IEvent>(happened =>
        {
            // The aggregators' last words may have changed the totals.
            if (happened is InSweep(_, Closed))
                Publish();
            if (happened is InSweep(var name, Closed))
                _boards.Remove(name);
            Decide(happened);
        });
    }

    // The load is the whole machine's or container's, file cache and all. So it must not be held against the heap's limit,
    // and must not keep small lattices from running.
    private static long SpareBytes()
    {
        var memory = GC.GetGCMemoryInfo();
        return Math.Max(SmallBytes, memory.HighMemoryLoadThresholdBytes - memory.MemoryLoadBytes);
    }

    private void Decide(IEvent happened)
    {
        var commands = _decider.Decide(happened, _clock.Elapsed);
        Array.ForEach(commands, Execute);
        if (_decider.IsPaused)
            _pointActors.Hurry();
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
                (_stores[name] = NewStore(name)).Tell(open);
                break;
            case ForSweep(var name, Close):
                var backlog = Array.Find(Publish().Slots, slot => slot.Wanted.Name == name)?.Sweep?.Backlog;
                _stores[name].Tell(backlog?.Open == 0 && !backlog.Failed.Any() ? RunState.Complete : RunState.Stopped);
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
                Publish();
                if (_requests.Remove(id, out var outcome))
                    _ports.Keeper.Tell(new Reply(outcome, refusal));
                break;
            case Exit exit:
                Publish();
                _ports.Exit(exit);
                break;
            default:
                _ports.Keeper.Tell(command);
                break;
        }
    }

    private IActorRef NewStore(string name)
    {
        var self = Self;
        Action<object> tell = message =>
            self.Tell(
                message is IEvent happened ? new InSweep(name, happened) : (name, (StatusBoard)message), ActorRefs.NoSender);
        return Context.ActorOf(Props.Create<StoreActor>(_ports.Home, _node.Timing, tell, _ports.Send));
    }

    private NodeView Publish()
    {
        var view = _decider.View();
        foreach (var slot in view.Slots.Where(slot => slot.Sweep is not null))
            _boards[slot.Wanted.Name].Publish(view.ProgressOf(slot.Sweep!));
        if (_node.IsPool)
            _ports.Keeper.Tell(PoolStatus.Of(view, _ports.Events.Latest));
        return view;
    }
}

/// <summary>Where a <see cref="NodeActor"/>'s commands go.</summary>
/// <param name="Keeper">The <see cref="HomeActor"/>.</param>
/// <param name="Link">The <see cref="LinkActor"/>, or nobody on a single machine.</param>
internal sealed record NodePorts(
    IHome Home, EventLog Events, IActorRef Keeper, IActorRef Link, Action<Send> Send, Traffic Traffic, Action<Exit> Exit);

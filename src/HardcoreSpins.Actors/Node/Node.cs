using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// A node in this process: its actors, its workers and its port, from their start to an end that loses nothing.
/// </summary>
internal sealed class Node
{
    private readonly TaskCompletionSource<Exit> _exit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<IActorRef> _actor = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _saved = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _stop;
    private readonly RunOptions _options;
    private readonly IHome _home;
    private readonly EventLog _events;
    private readonly Link? _link;
    private volatile Task _confirmingStop = Task.CompletedTask;

    /// <param name="system">From <see cref="StartSystem"/>. The node ends it.</param>
    /// <param name="stop">The node stops when this is cancelled, and cancels it when it is ordered to stop.</param>
    public Node(
        RunOptions options, IHome home, Listener? listener, EventLog events, Task<ActorSystem> system,
        CancellationTokenSource stop)
    {
        (_options, _home, _events, _stop) = (options, home, events, stop);
        var timing = new Timing(options.Cluster?.FailureTimeout ?? ClusterOptions.DefaultFailureTimeout);
        var name = options.Cluster?.Address.ToString() ?? NodeSettings.LocalName;
        var settings =
            new NodeSettings(name, options.Workers, options.MemoryBytes, timing, home is not RunHome, Random.Shared.Next());
        var (queue, endings) = home.Load();
        var rejoiner = options.Cluster is null ? null : new Rejoiner(settings, queue,
            [.. HomeActor.PeersOf(home).Where(peer => NodeAddress.TryParse(peer) is not null)],
            options.Cluster.Peers.Select(peer => peer.ToString()));
        _link = options.Cluster is null ? null : new Link(options.Cluster, listener!, Identity.Of(settings, queue), events);
        Completion = Task.Run(() => RunAsync(settings, new NodeDecider(settings, queue, endings), rejoiner, system));
    }

    /// <summary>Whether all work is complete. It faults with whatever ended the node before that.</summary>
    public Task<bool> Completion { get; }

    /// <summary>Begins early, because starting Akka and opening a store each take a while, mostly to compile.</summary>
    public static Task<ActorSystem> StartSystem(RunOptions options)
    {
        var fewest = options.Cluster is null ? 1 : 0;
        if (options.Workers < fewest || options.Workers > RunOptions.MaxWorkers)
            throw new BadInputException(
                $"{options.Workers} workers are out of range: there must be between {fewest} and {RunOptions.MaxWorkers}");
        // Some actors wait for the disk, and the pool adds threads too slowly to keep heartbeats on time meanwhile.
        ThreadPool.GetMinThreads(out var workers, out var completionPorts);
        ThreadPool.SetMinThreads(Math.Max(workers, 8), completionPorts);
        return Task.Run(() => ActorSystem.Create("node", AkkaSettings.Node(options.Workers)));
    }

    /// <summary>Returns when it is done, with null, or with why it was refused.</summary>
    /// <exception cref="IOException">Its effects could not be saved.</exception>
    private async Task<string?> OrderAsync(IOrder order)
    {
        var request = new Request(order, new(TaskCreationOptions.RunContinuationsAsynchronously));
        (await _actor.Task).Tell(request, ActorRefs.NoSender);
        var isStop = order is Control { Kind: ControlKind.Stop };
        if (isStop)
            await _stop.CancelAsync();
        await Task.WhenAny(request.Outcome.Task, _saved.Task);
        return request.Outcome.Task.IsCompleted ? await request.Outcome.Task : isStop ? null : "the node has ended";
    }

    private Task ObeyAsync(Control control, Func<Task> confirm)
    {
        var obeying = Task.Run(async () =>
        {
            await OrderAsync(control);
            await confirm();
        });
        // A node that is told to stop must not end before it has said so.
        if (control.Kind == ControlKind.Stop)
            _confirmingStop = obeying;
        return obeying;
    }

    private async Task<bool> RunAsync(NodeSettings settings, NodeDecider decider, Rejoiner? rejoiner, Task<ActorSystem> starting)
    {
        var system = await starting;
        using var threads = new ComputeThreads(_options.Nice);
        Action<IEvent> tellNode = happened => _actor.Task.Result.Tell(happened, ActorRefs.NoSender);
        Action<Exception> abort = cause => tellNode(new Abort(cause));
        var keeper = system.ActorOf(Props.Create<HomeActor>(_home, abort));
        _link?.Handshake.Ordered = ObeyAsync;
        var link = _link is null
            ? ActorRefs.Nobody
            : system.ActorOf(Props.Create<LinkActor>(rejoiner, settings.Timing, _link, _events, keeper, tellNode));
        var ports = new NodePorts(
            _home, _events, keeper, link, send => _link?.Send(send), _link?.Handshake.Traffic ?? new(),
            exit => _exit.TrySetResult(exit));
        _actor.SetResult(system.ActorOf(Props.Create<NodeActor>(settings, decider, _options, threads, ports)));
        if (_link is null)
            tellNode(new Island([settings.Name], new Dictionary<string, NodeState>(), GatheredAt: null));

        using var stopping = _stop.Token.Register(() => tellNode(new Ordered(0, new Control(ControlKind.Stop))));
        using var closing = new CancellationTokenSource();
        var serving = Task.Run(() => new Mailbox(_home.Store.Directory).ServeAsync(
            new RequestHandler(settings, _home, _link, OrderAsync, _options.IsWorkingTime).AnswerAsync,
            text => _events.AddSparingly(Severity.Warning, text), closing.Token));
        var (isComplete, cause) = await _exit.Task;
        await keeper.GracefulStop(TimeSpan.FromHours(1));
        _saved.SetResult();
        await closing.CancelAsync();
        await Task.WhenAny(_confirmingStop);
        if (_link is not null)
        {
            await link.Ask<Leave>(new Leave(cause is null ? null : Reasons.Of(cause)));
            await _link.DisposeAsync();
        }
        await Task.WhenAll(serving, system.Terminate());
        return cause is null ? isComplete : await Task.FromException<bool>(cause);
    }
}

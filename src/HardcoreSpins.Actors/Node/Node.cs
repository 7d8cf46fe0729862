using System.Runtime.ExceptionServices;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// A node in this process: its actors, its workers and its port, from their start to an end that loses nothing.
/// </summary>
internal sealed class Node
{
    private const int FewestPoolThreads = 8;

    /// <summary>The number of an order whose answer nobody waits for.</summary>
    private const long Unanswered = 0;

    // A node's life, in order: its actor has started, its decider has closed every sweep, and all is saved.
    private readonly TaskCompletionSource<IActorRef> _actor = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<Exit> _exit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _saved = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private readonly CancellationTokenSource _stop;
    private readonly RunOptions _options;
    private readonly NodeSettings _settings;
    private readonly IHome _home;
    private readonly EventLog _events;

    /// <summary>Null on a single machine.</summary>
    private readonly Link? _link;

    /// <summary>The answer to another node that has told this one to stop.</summary>
    private volatile Task _confirmingStop = Task.CompletedTask;

    /// <param name="system">From <see cref="StartSystem"/>. The node ends it.</param>
    /// <param name="stop">The node stops when this is cancelled, and cancels it when it is ordered to stop.</param>
    public Node(
        RunOptions options, IHome home, Listener? listener, EventLog events, Task<ActorSystem> system,
        CancellationTokenSource stop)
    {
        _options = options;
        _home = home;
        _events = events;
        _stop = stop;
        var timing = new Timing(options.Cluster?.FailureTimeout ?? ClusterOptions.DefaultFailureTimeout);
        var name = options.Cluster?.Address.ToString() ?? NodeSettings.LocalName;
        _settings = new NodeSettings(name, options.Workers, options.MemoryBytes, timing, home is PoolHome, Random.Shared.Next());

        var saved = home.Load();
        Rejoiner? rejoiner = null;
        if (options.Cluster is { } cluster)
        {
            string[] remembered = [.. home.Peers.Where(peer => NodeAddress.TryParse(peer) is not null)];
            rejoiner = new Rejoiner(_settings, saved.Queue, remembered, cluster.Peers.Select(peer => peer.ToString()));
            _link = NewLink(cluster, listener!, saved.Queue);
        }
        var decider = new NodeDecider(_settings, saved.Queue, saved.Summaries);
        Completion = Task.Run(async () => await RunAsync(await system, decider, rejoiner, saved.Pause));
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
        ThreadPool.GetMinThreads(out var threads, out var completionPorts);
        ThreadPool.SetMinThreads(Math.Max(threads, FewestPoolThreads), completionPorts);
        return Task.Run(() => ActorSystem.Create("node", AkkaSettings.Node(options.Workers)));
    }

    /// <summary>The node disposes of it at the end of <see cref="RunAsync"/>.</summary>
    private Link NewLink(ClusterOptions cluster, Listener listener, SweepQueue? queue)
    {
        var link = new Link(cluster, listener, Identity.Of(_settings, queue), _events);
        link.Handshake.Ordered = ObeyPeerAsync;
        return link;
    }

    /// <summary>Any thread may call this. It waits until the node's actor has started.</summary>
    private void TellNode(IEvent happened) => _actor.Task.Result.Tell(happened, ActorRefs.NoSender);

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
        if (request.Outcome.Task.IsCompleted)
            return await request.Outcome.Task;
        return isStop ? null : "the node has ended";
    }

    private Task ObeyPeerAsync(Control control, Func<Task> confirm)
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

    private async Task<bool> RunAsync(ActorSystem system, NodeDecider decider, Rejoiner? rejoiner, TimedPause? pause)
    {
        using var threads = new ComputeThreads(_options.Nice, warning => _events.Add(Severity.Warning, warning));
        Action<IEvent> tellNode = TellNode;
        var homeActor = system.ActorOf(Props.Create<HomeActor>(_home, tellNode));
        var linkActor = _link is null
            ? ActorRefs.Nobody
            : system.ActorOf(Props.Create<LinkActor>(rejoiner, _settings.Timing, _link, _events, homeActor, tellNode));
        var ports = new NodePorts(
            _home, _events, homeActor, linkActor, send => _link?.Send(send), _link?.Handshake.Traffic ?? new Traffic(),
            exit => _exit.TrySetResult(exit));
        var nodeActor = system.ActorOf(Props.Create<NodeActor>(_settings, decider, _options, threads, ports));
        ContinuePause(nodeActor, pause);
        _actor.SetResult(nodeActor);
        if (_link is null)
            TellNode(new Island([_settings.Name], new Dictionary<string, NodeState>(), GatheredAt: null));

        using var stopping = _stop.Token.Register(() => TellNode(new Ordered(Unanswered, new Control(ControlKind.Stop))));
        using var closing = new CancellationTokenSource();
        var serving = Task.Run(() => ServeUsersAsync(closing.Token));

        var (isComplete, cause) = await _exit.Task;
        await homeActor.GracefulStop(TimeSpan.FromHours(1));
        cause ??= (_home as PoolHome)?.UnsavedQueue;
        _saved.SetResult();
        await closing.CancelAsync();
        await Task.WhenAny(_confirmingStop);
        if (_link is not null)
        {
            await linkActor.Ask<Leave>(new Leave(cause is null ? null : Reasons.Of(cause)));
            await _link.DisposeAsync();
        }
        await Task.WhenAll(serving, system.Terminate());
        if (cause is not null)
            ExceptionDispatchInfo.Throw(cause);
        return isComplete;
    }

    private void ContinuePause(IActorRef nodeActor, TimedPause? pause)
    {
        var left = pause?.LeftAt(DateTimeOffset.UtcNow) ?? TimeSpan.Zero;
        if (left <= TimeSpan.Zero)
            return;
        var minutes = Math.Ceiling(left.TotalMinutes);
        _events.Add(Severity.Notice, FormattableString.Invariant(
            $"a 'pause --for' from before this start has {minutes:n0} min left. 'hcspins resume' ends it"));
        nodeActor.Tell(new Ordered(Unanswered, new Control(ControlKind.Pause, For: left)), ActorRefs.NoSender);
    }

    private Task ServeUsersAsync(CancellationToken closing)
    {
        var handler = new RequestHandler(_settings, _home, _link, OrderAsync, _options.IsWorkingTime);
        return new Mailbox(_home.ControlDirectory)
            .ServeAsync(handler.AnswerAsync, warning => _events.AddSparingly(Severity.Warning, warning), closing);
    }
}

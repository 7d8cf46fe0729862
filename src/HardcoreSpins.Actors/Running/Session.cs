using System.Reflection;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>What a node's actors share while they work on one edition of a sweep. An edit starts a new session.</summary>
internal sealed class Session(RunOptions options, RunStore store, StatusBoard board, ClusterLink? link) : IDisposable
{
    private const string LocalName = "local";

    private readonly TaskCompletionSource _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public RunOptions Options => options;

    public RunStore Store => store;

    public StatusBoard Board => board;

    public EventLog Events => board.Events;

    /// <summary>Null on a single machine, which is a cluster of one.</summary>
    public ClusterLink? Link => link;

    public string Name { get; } = options.Cluster?.Address.ToString() ?? LocalName;

    public Timing Timing { get; } = new(options.Cluster?.FailureTimeout ?? ClusterOptions.DefaultFailureTimeout);

    public Sweep Sweep { get; } = store.Sweep;

    public ulong SweepHash { get; } = store.Record!.Edition().Hash;

    public IReadOnlyDictionary<ChainId, ChainPlan> Chains { get; } = ChainPlan.AllOf(store.Sweep);

    public ComputeThreads Threads { get; } = new(options.Workers);

    public CancellationTokenSource WorkStop { get; } = new();

    /// <summary>Completes when every chain is either in this node's store or given up.</summary>
    public TaskCompletionSource NothingLeft { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Faults when the run cannot go on. It never succeeds.</summary>
    public Task Failure => _failure.Task;

    public IActorRef Supervisor { get; set; } = ActorRefs.Nobody;

    public IActorRef Node { get; set; } = ActorRefs.Nobody;

    public IActorRef Aggregator { get; set; } = ActorRefs.Nobody;

    public IActorRef? Replicator { get; set; }

    public void Send(string node, IPeerMessage message)
    {
        if (node == Name)
            Deliver(node, message);
        else
            link?.Send(node, SweepHash, message);
    }

    public void Deliver(string from, IPeerMessage message)
    {
        if (message is Grant)
            Node.Tell(message, ActorRefs.NoSender);
        if (message is NodeReport)
            Supervisor.Tell(new From(from, message), ActorRefs.NoSender);
        if (message is NodeReport or ICopyMessage && from != Name)
            Replicator?.Tell(new From(from, message), ActorRefs.NoSender);
    }

    public void Fail(Exception cause)
    {
        while (cause is ActorInitializationException or TargetInvocationException or TypeLoadException
            && cause.InnerException is { } inner)
            cause = inner;
        _failure.TrySetException(cause);
    }

    public void Dispose()
    {
        WorkStop.Cancel();
        Threads.Dispose();
        WorkStop.Dispose();
    }
}

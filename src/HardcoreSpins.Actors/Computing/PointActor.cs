using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// One replica of a point, while this node runs it. It owns the lattice and the stream, and computes off its mailbox.
/// </summary>
internal sealed class PointActor : ReceiveActor
{
    private const long LargeBytes = 16 << 20;

    private readonly Session _session;
    private readonly ChainPlan _plan;
    private readonly ChainWorker _worker;
    private Job? _awaited;

    public PointActor(Session session, ChainPlan plan, ChainWorker worker)
    {
        (_session, _plan, _worker) = (session, plan, worker);
        Receive<Job>(Start);
        Receive<Done>(_ => StartAwaited());
        Receive<StopWork>(_ => StartAwaited());
    }

    protected override void PostStop()
    {
        _worker.Unload();
        // Chains allocate so little that the collector, left alone, would let dead lattices pile up.
        if (_plan.Cost.MemoryBytes > LargeBytes)
            GC.Collect();
    }

    private void Start(Job job)
    {
        _awaited = job;
        if (job.From.IsAheadOf(_session.Store.Chains[_plan.Id]) && _session.Replicator is { } replicator)
            replicator.Tell(new Fetch(job.From, job.Holder));
        else
            StartAwaited();
    }

    private void StartAwaited()
    {
        if (_awaited is not { } job)
            return;
        _awaited = null;
        _session.Threads.Run(() => _worker.Advance(job, _session.WorkStop.Token))
            .PipeTo(Context.Parent, success: state => new JobEnded(state), failure: thrown => new JobCrashed(_plan.Id, thrown));
    }
}

internal sealed record JobEnded(ChainState State);

internal sealed record JobCrashed(ChainId Chain, Exception Cause);

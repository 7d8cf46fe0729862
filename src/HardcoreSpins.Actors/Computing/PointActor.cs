using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// One replica of a point, while this node runs it. It owns the lattice and the stream, and computes off its mailbox.
/// </summary>
internal sealed class PointActor : ReceiveActor
{
    private const long LargeBytes = 16 << 20;

    private readonly Session session;
    private readonly ChainPlan plan;
    private readonly ChainWorker worker;
    private Job? awaited;

    public PointActor(Session session, ChainPlan plan, ChainWorker worker)
    {
        (this.session, this.plan, this.worker) = (session, plan, worker);
        Receive<Job>(Start);
        Receive<Done>(_ => StartAwaited());
        Receive<StopWork>(_ => StartAwaited());
    }

    protected override void PostStop()
    {
        worker.Unload();
        // Chains allocate so little that the collector, left alone, would let dead lattices pile up.
        if (plan.Cost.MemoryBytes > LargeBytes)
            GC.Collect();
    }

    private void Start(Job job)
    {
        awaited = job;
        if (job.From.IsAheadOf(session.Store.Chains[plan.Id]) && session.Replicator is { } replicator)
            replicator.Tell(new Fetch(job.From, job.Holder));
        else
            StartAwaited();
    }

    private void StartAwaited()
    {
        if (awaited is not { } job)
            return;
        awaited = null;
        session.Threads.Run(() => worker.Advance(job, session.WorkStop.Token))
            .PipeTo(Context.Parent, success: state => new JobEnded(state), failure: thrown => new JobCrashed(plan.Id, thrown));
    }
}

internal sealed record JobEnded(ChainState State);

internal sealed record JobCrashed(ChainId Chain, Exception Cause);

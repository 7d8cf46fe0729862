using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// The actor of one chain, which is one replica of a point, for as long as this node runs it. Its <see cref="ChainWorker"/> holds
/// the lattice and the random numbers. A job runs on one of the <see cref="ComputeThreads"/>, so that the actor stays free to
/// hear that the job should stop. The node sends the next job only after the last has ended.
/// </summary>
internal sealed class PointActor : ReceiveActor
{
    private const long LargeLatticeBytes = 16 << 20;

    // A pause may take five seconds, and a move or a checkpoint of the largest lattices needs several of them.
    private static readonly TimeSpan WaitForStepWhenHurried = TimeSpan.FromSeconds(0.5);

    private readonly ChainWorker _worker;
    private readonly ComputeThreads _threads;
    private readonly Action<Exception?> _jobEnded;

    // The ways to end the latest job, or null before the first. Using them after its end does no harm.
    private JobBrakes? _brakes;

    /// <param name="jobEnded">Told, from any thread, of the end of each job, and of what it threw.</param>
    public PointActor(ChainWorker worker, ComputeThreads threads, Action<Exception?> jobEnded)
    {
        _worker = worker;
        _threads = threads;
        _jobEnded = jobEnded;
        Receive<StartJob>(start => Start(start.Job));
        Receive<StopJob>(_ => _brakes?.AfterStep.Cancel());
        Receive<HurryJob>(_ => _brakes?.WithinStep.CancelAfter(WaitForStepWhenHurried));
    }

    protected override void PostStop()
    {
        _brakes?.AfterStep.Cancel();
        _worker.Unload();
        // Chains allocate so little that the collector, left alone, would let dead lattices pile up.
        if (_worker.Plan.Cost.MemoryBytes > LargeLatticeBytes)
            GC.Collect();
    }

    private void Start(Job job)
    {
        var brakes = new JobBrakes(AfterStep: new CancellationTokenSource(), WithinStep: new CancellationTokenSource());
        _brakes = brakes;
        _threads.Run(() => _worker.Advance(job, stop: brakes.AfterStep.Token, abandon: brakes.WithinStep.Token), _jobEnded);
    }

    /// <param name="AfterStep">Ends the job after the step in hand, and loses nothing.</param>
    /// <param name="WithinStep">Ends it at once, and loses the work since its last checkpoint.</param>
    private sealed record JobBrakes(CancellationTokenSource AfterStep, CancellationTokenSource WithinStep);
}

/// <summary>A job that was told to stop gives up its step, unless that ends soon.</summary>
internal sealed record HurryJob;

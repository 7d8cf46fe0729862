using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// One replica of a point, while this node runs it. It owns the lattice and the stream, and computes off its mailbox.
/// </summary>
internal sealed class PointActor : ReceiveActor
{
    private const long LargeBytes = 16 << 20;

    // A pause may take five seconds, and a move or a checkpoint of the largest lattices needs several of them.
    private static readonly TimeSpan StepPatience = TimeSpan.FromSeconds(0.5);

    private readonly ChainWorker _worker;
    private Action _stopJob = () => { };
    private Action _hurryJob = () => { };

    /// <param name="ended">Told, from any thread, of the end of each job, and of what it threw.</param>
    public PointActor(ChainWorker worker, ComputeThreads threads, Action<Exception?> ended)
    {
        _worker = worker;
        Receive<StartJob>(start =>
        {
            var (stop, abandon) = (new CancellationTokenSource(), new CancellationTokenSource());
            (_stopJob, _hurryJob) = (stop.Cancel, () => abandon.CancelAfter(StepPatience));
            threads.Run(() => worker.Advance(start.Job, stop.Token, abandon.Token), ended);
        });
        Receive<StopJob>(_ => _stopJob());
        Receive<HurryJob>(_ => _hurryJob());
    }

    protected override void PostStop()
    {
        _stopJob();
        _worker.Unload();
        // Chains allocate so little that the collector, left alone, would let dead lattices pile up.
        if (_worker.Plan.Cost.MemoryBytes > LargeBytes)
            GC.Collect();
    }
}

/// <summary>A job that was told to stop gives up its step, unless that ends soon.</summary>
internal sealed record HurryJob;

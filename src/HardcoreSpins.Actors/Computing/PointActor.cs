using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// One replica of a point, while this node runs it. It owns the lattice and the stream, and computes off its mailbox.
/// </summary>
internal sealed class PointActor : ReceiveActor
{
    private const long LargeBytes = 16 << 20;

    private readonly ChainWorker _worker;
    private Action _stopJob = () => { };

    /// <param name="ended">Told, from any thread, of the end of each job, and of what it threw.</param>
    public PointActor(ChainWorker worker, ComputeThreads threads, Action<Exception?> ended)
    {
        _worker = worker;
        Receive<StartJob>(start =>
        {
            var stop = new CancellationTokenSource();
            _stopJob = stop.Cancel;
            threads.Run(() => worker.Advance(start.Job, stop.Token), ended);
        });
        Receive<StopJob>(_ => _stopJob());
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

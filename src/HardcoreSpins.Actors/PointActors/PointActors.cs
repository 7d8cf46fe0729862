using System.Diagnostics;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// The node's point actors, one for each chain that it runs. An actor outlives its job for a moment, since the next job is often
/// for the same chain. Only the node's own actor calls this.
/// </summary>
/// <param name="context">That of the node's actor, which is their parent and gets a <see cref="JobOver"/> for each job.</param>
/// <param name="inspect">Lets tests see, or spoil, each new bin.</param>
internal sealed class PointActors(IActorContext context, ComputeThreads threads, Timing timing, Action<ChainId, Bin>? inspect)
{
    private readonly Dictionary<(string Sweep, ChainId Chain), ActivePoint> _points = [];

    public void Start(string sweep, ChainStore store, StartJob start)
    {
        var key = (sweep, start.Job.Chain);
        if (!_points.TryGetValue(key, out var point))
        {
            point = Create(sweep, store, start);
            _points[key] = point;
        }
        point.HasJob = true;
        point.IsHurried = false;
        point.SinceLastRead.Restart();
        point.Actor.Tell(start);
    }

    public void Stop(string sweep, StopJob stop)
    {
        if (_points.TryGetValue((sweep, stop.Chain), out var point))
            point.Actor.Tell(stop);
    }

    /// <summary>For a pause, which must not wait for a long step. A stop does, and so loses nothing.</summary>
    public void Hurry()
    {
        foreach (var point in _points.Values.Where(point => point.HasJob && !point.IsHurried))
        {
            point.IsHurried = true;
            point.Actor.Tell(new HurryJob());
        }
    }

    /// <summary>The work of all running jobs since they were last read.</summary>
    public List<InSweep> Read()
    {
        var work = new List<InSweep>();
        foreach (var (key, point) in _points)
        {
            if (point.HasJob)
                work.Add(new InSweep(key.Sweep, point.ReadWork()));
        }
        return work;
    }

    /// <summary>Notes the end of a job, and returns what the sweep's decider must hear of it.</summary>
    public IEvent[] End(JobOver over)
    {
        var key = (over.Sweep, over.Chain);
        var point = _points[key];
        var worked = point.ReadWork();
        point.HasJob = false;
        // After a failure, the lattice in memory cannot be trusted.
        if (over.Failure is not null)
            Retire(key);
        return over.Failure switch
        {
            null => [worked, new JobEnded(over.Chain)],
            StoreException broken => [new Broke(broken), new JobEnded(over.Chain)],
            // A lack of memory must not pass for a crash, or --restart-failed would drop a sound checkpoint.
            OutOfMemoryException =>
                [new JobCrashed(over.Chain, "it ran out of memory", "it needs more memory, or fewer --workers beside it")],
            ModelException impossible => [new JobCrashed(over.Chain, "it cannot start", impossible.Message) { IsRefusal = true }],
            var cause => [new JobCrashed(over.Chain, ChainFailure.Crashed, Reasons.Of(cause))],
        };
    }

    /// <summary>Stops the actors that have had no job for so long, which frees their lattices.</summary>
    public void RetireIdle(TimeSpan after)
    {
        var idle = _points.Where(entry => !entry.Value.HasJob && entry.Value.SinceLastRead.Elapsed >= after).ToList();
        foreach (var (key, _) in idle)
            Retire(key);
    }

    private ActivePoint Create(string sweep, ChainStore store, StartJob start)
    {
        // Read now: the context is not valid on the thread that ends the job.
        var node = context.Self;
        var chain = start.Job.Chain;
        Action<Exception?> jobEnded = failure => node.Tell(new JobOver(sweep, chain, failure), ActorRefs.NoSender);
        var worker = new ChainWorker(start.Plan, store, timing, inspect, threads.LowPriorityRunner);
        return new ActivePoint(worker, context.ActorOf(Props.Create<PointActor>(worker, threads, jobEnded)));
    }

    private void Retire((string Sweep, ChainId Chain) key)
    {
        context.Stop(_points[key].Actor);
        _points.Remove(key);
    }

    private sealed class ActivePoint(ChainWorker worker, IActorRef actor)
    {
        private long _stepsAtLastRead;

        public IActorRef Actor => actor;

        /// <summary>A job's end is its last read. So without a job, this is how long the actor has been idle.</summary>
        public Stopwatch SinceLastRead { get; } = new();

        /// <summary>True from the sending of a job until its <see cref="JobOver"/> has arrived.</summary>
        public bool HasJob { get; set; }

        /// <summary>Whether the latest job has been sent its one <see cref="HurryJob"/>.</summary>
        public bool IsHurried { get; set; }

        public Worked ReadWork()
        {
            var seconds = SinceLastRead.Elapsed.TotalSeconds;
            SinceLastRead.Restart();
            var stepsMade = worker.StepsMade;
            var newSteps = stepsMade - _stepsAtLastRead;
            _stepsAtLastRead = stepsMade;
            return new Worked(worker.Plan.Id, worker.StepsDone, newSteps, seconds);
        }
    }
}

/// <summary>A worker tells the node that a job has ended.</summary>
/// <param name="Failure">What the job threw, or null.</param>
internal sealed record JobOver(string Sweep, ChainId Chain, Exception? Failure);

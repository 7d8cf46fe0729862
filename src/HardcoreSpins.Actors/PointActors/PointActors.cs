using System.Diagnostics;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>The node's point actors. One outlives its job for a moment, since the next job is often for the same chain.</summary>
internal sealed class PointActors(IActorContext context, ComputeThreads threads, Timing timing, Action<ChainId, Bin>? inspect)
{
    private readonly Dictionary<(string Sweep, ChainId Chain), ActivePoint> _points = [];

    public void Start(string sweep, ChainStore store, StartJob start)
    {
        var (key, node) = ((sweep, start.Job.Chain), context.Self);
        if (!_points.TryGetValue(key, out var point))
        {
            var worker = new ChainWorker(start.Plan, store, timing, inspect, threads.LowPriorityRunner);
            Action<Exception?> ended = failure => node.Tell(new JobOver(sweep, key.Chain, failure), ActorRefs.NoSender);
            _points[key] = point = new ActivePoint(worker, context.ActorOf(Props.Create<PointActor>(worker, threads, ended)));
        }
        (point.IsBusy, point.IsHurried) = (true, false);
        point.Clock.Restart();
        point.Actor.Tell(start);
    }

    public void Stop(string sweep, StopJob stop) => _points.GetValueOrDefault((sweep, stop.Chain))?.Actor.Tell(stop);

    /// <summary>For a pause, which must not wait for a long step. A stop does, and so loses nothing.</summary>
    public void Hurry()
    {
        foreach (var point in _points.Values.Where(point => point is { IsBusy: true, IsHurried: false }))
        {
            point.IsHurried = true;
            point.Actor.Tell(new HurryJob());
        }
    }

    /// <summary>The work of all running jobs since they were last read.</summary>
    public List<InSweep> Read() =>
        [.. _points.Where(point => point.Value.IsBusy).Select(point => new InSweep(point.Key.Sweep, point.Value.Read()))];

    public IEvent[] End(JobOver over)
    {
        var point = _points[(over.Sweep, over.Chain)];
        var worked = point.Read();
        point.IsBusy = false;
        if (over.Failure is not null)
            Retire((over.Sweep, over.Chain));
        return over.Failure switch
        {
            null => [worked, new JobEnded(over.Chain)],
            StoreException broken => [new Broke(broken), new JobEnded(over.Chain)],
            // A lack of memory must not pass for a crash, or --restart-failed would drop a sound checkpoint.
            OutOfMemoryException =>
                [new JobCrashed(over.Chain, "it ran out of memory", "it needs more memory, or fewer --workers beside it")],
            var cause => [new JobCrashed(over.Chain, ChainFailure.Crashed, Reasons.Of(cause))],
        };
    }

    public void RetireIdle(TimeSpan after) =>
        _points.Where(point => !point.Value.IsBusy && point.Value.Clock.Elapsed >= after).ToList()
            .ForEach(point => Retire(point.Key));

    private void Retire((string Sweep, ChainId Chain) key)
    {
        context.Stop(_points[key].Actor);
        _points.Remove(key);
    }

    private sealed record ActivePoint(ChainWorker Worker, IActorRef Actor)
    {
        private long _stepsRead;

        public Stopwatch Clock { get; } = new();

        public bool IsBusy { get; set; }

        public bool IsHurried { get; set; }

        public Worked Read()
        {
            var (before, seconds) = (_stepsRead, Clock.Elapsed.TotalSeconds);
            _stepsRead = Worker.StepsMade;
            Clock.Restart();
            return new Worked(Worker.Plan.Id, Worker.StepsDone, _stepsRead - before, seconds);
        }
    }
}

internal sealed record JobOver(string Sweep, ChainId Chain, Exception? Failure);

using System.Diagnostics;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>A point actor as its node sees it.</summary>
internal sealed class ActivePoint(ChainPlan plan, ChainWorker worker, IActorRef actor)
{
    private readonly Stopwatch _sinceReading = new();
    private long _stepsAtReading;
    private long _stepsAtStart;

    public ChainPlan Plan => plan;

    public IActorRef Actor => actor;

    public bool IsBusy => _sinceReading.IsRunning;

    public Lease Lease => new(plan.Id, Math.Max(_stepsAtStart, worker.StepsDone));

    public void Start(Job job)
    {
        _stepsAtStart = job.From.Steps;
        _sinceReading.Restart();
        actor.Tell(job);
    }

    /// <summary>Adds the work since the last reading.</summary>
    public void Read(Speedometer speedometer)
    {
        var (made, done) = (worker.StepsMade, worker.StepsDone);
        var steps = made - _stepsAtReading;
        speedometer.Worked(plan, steps, plan.BinsAfter(done) - plan.BinsAfter(done - steps), _sinceReading.Elapsed.TotalSeconds);
        _stepsAtReading = made;
        _sinceReading.Restart();
    }

    public void End(Speedometer speedometer)
    {
        Read(speedometer);
        _sinceReading.Reset();
    }
}

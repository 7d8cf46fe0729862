using System.Diagnostics;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>A point actor as its node sees it.</summary>
internal sealed class ActivePoint(ChainPlan plan, ChainWorker worker, IActorRef actor)
{
    private readonly Stopwatch sinceReading = new();
    private long stepsAtReading;
    private long stepsAtStart;

    public ChainPlan Plan => plan;

    public IActorRef Actor => actor;

    public bool IsBusy => sinceReading.IsRunning;

    public Lease Lease => new(plan.Id, Math.Max(stepsAtStart, worker.StepsDone));

    public void Start(Job job)
    {
        stepsAtStart = job.From.Steps;
        sinceReading.Restart();
        actor.Tell(job);
    }

    /// <summary>Adds the work since the last reading.</summary>
    public void Read(Speedometer speedometer)
    {
        var (made, done) = (worker.StepsMade, worker.StepsDone);
        var steps = made - stepsAtReading;
        speedometer.Worked(plan, steps, plan.BinsAfter(done) - plan.BinsAfter(done - steps), sinceReading.Elapsed.TotalSeconds);
        stepsAtReading = made;
        sinceReading.Restart();
    }

    public void End(Speedometer speedometer)
    {
        Read(speedometer);
        sinceReading.Reset();
    }
}

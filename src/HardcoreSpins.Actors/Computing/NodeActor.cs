using System.Diagnostics;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// Asks the supervisor for work while it has free workers, and keeps one <see cref="PointActor"/> for each job.
/// </summary>
internal sealed class NodeActor : TickingActor
{
    public const int MaxCrashes = 3;
    private const int MaxReasonLength = 300;
    private const long SmallBytes = 8 << 20;

    private readonly Session session;
    private readonly Dictionary<ChainId, ActivePoint> points = [];
    private readonly Dictionary<ChainId, int> crashes = [];
    private readonly Queue<ChainState> parked = [];
    private readonly Speedometer speedometer = new();
    private readonly Stopwatch sinceTick = Stopwatch.StartNew();
    private Crash[] gaveUp = [];
    private Colleagues? colleagues;
    private string? supervisor;
    private IActorRef? stopper;

    // Not from 1: a supervisor may still hold its answer to a request of this node's previous session.
    private long request = Random.Shared.NextInt64(1, long.MaxValue / 2);

    public NodeActor(Session session) : base(session.Timing.Tick)
    {
        this.session = session;
        Receive<Colleagues>(now =>
        {
            colleagues = now;
            Report(toAll: true);
        });
        Receive<SupervisorIs>(now =>
        {
            supervisor = now.Node;
            Report(toAll: false);
        });
        Receive<Grant>(Take);
        Receive<JobEnded>(Ended);
        Receive<JobCrashed>(Crashed);
        Receive<StopWork>(Stop);
        Receive<Tick>(_ => Measure());
    }

    private IEnumerable<ActivePoint> Busy => points.Values.Where(point => point.IsBusy);

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    // The load is the whole machine's or container's, file cache and all. So it must not be held against the heap's limit,
    // and must not keep small lattices from running.
    private static long SpareBytes()
    {
        var memory = GC.GetGCMemoryInfo();
        return Math.Max(SmallBytes, memory.HighMemoryLoadThresholdBytes - memory.MemoryLoadBytes);
    }

    private void Take(Grant grant)
    {
        if (grant.Request != request || stopper is not null)
            return;
        request++;
        var jobs = grant.Jobs.DistinctBy(job => job.Chain)
            .Where(job => session.Chains.ContainsKey(job.Chain) && points.GetValueOrDefault(job.Chain)?.IsBusy != true)
            .Take(session.Options.Workers - Busy.Count())
            .ToList();
        RetireIdle(except: jobs.Select(job => job.Chain));
        foreach (var job in jobs)
        {
            if (!points.TryGetValue(job.Chain, out var point))
                points[job.Chain] = point = Spawn(session.Chains[job.Chain]);
            point.Start(job);
        }
        Report(toAll: false);
    }

    private ActivePoint Spawn(ChainPlan plan)
    {
        var worker = new ChainWorker(plan, session.Store.Chains, session.Timing, session.Options.InspectBin);
        return new ActivePoint(plan, worker, Context.ActorOf(Props.Create<PointActor>(session, plan, worker)));
    }

    private void RetireIdle(IEnumerable<ChainId> except)
    {
        foreach (var chain in points.Where(point => !point.Value.IsBusy).Select(point => point.Key).Except(except).ToList())
            Retire(chain);
    }

    private void Retire(ChainId chain)
    {
        Context.Stop(points[chain].Actor);
        points.Remove(chain);
    }

    private void Ended(JobEnded ended)
    {
        points[ended.State.Chain].End(speedometer);
        parked.Enqueue(ended.State);
        if (parked.Count > 2 * session.Options.Workers)
            parked.Dequeue();
        Report(toAll: false);
    }

    private void Crashed(JobCrashed crashed)
    {
        var cause = crashed.Cause is AggregateException { InnerException: { } inner } ? inner : crashed.Cause;
        Retire(crashed.Chain);
        if (cause is StoreException)
        {
            session.Fail(cause);
            return;
        }
        // A lack of memory must not pass for a crash, or --restart-failed would drop a sound checkpoint.
        var (verdict, reason) = cause is OutOfMemoryException
            ? ("it ran out of memory", "it needs more memory, or fewer --workers beside it")
            : (ChainFailure.Crashed, cause.Message[..Math.Min(cause.Message.Length, MaxReasonLength)]);
        session.Events.Add(Severity.Warning, $"{session.Chains[crashed.Chain]} crashed: {reason}");
        if ((crashes[crashed.Chain] = crashes.GetValueOrDefault(crashed.Chain) + 1) == MaxCrashes)
            gaveUp = [.. gaveUp, new Crash(crashed.Chain, $"{verdict} {MaxCrashes} times: {reason}")];
        Report(toAll: false);
    }

    private void Stop(StopWork stop)
    {
        stopper = Sender;
        session.WorkStop.Cancel();
        foreach (var point in Busy)
            point.Actor.Tell(stop);
        Report(toAll: true);
    }

    private void Measure()
    {
        foreach (var point in Busy)
            point.Read(speedometer);
        speedometer.Elapsed(sinceTick.Elapsed.TotalSeconds);
        sinceTick.Restart();
        Report(toAll: true);
    }

    private void Report(bool toAll)
    {
        var busy = Busy.ToList();
        var options = session.Options;
        var freeBytes = Math.Min(options.MemoryBytes - busy.Sum(point => point.Plan.Cost.MemoryBytes), SpareBytes());
        var isLeaving = stopper is not null && busy.Count == 0;
        var report = new NodeReport(
            options.Workers, options.MemoryBytes, freeBytes, speedometer.Speed, speedometer.BinsPerSecond,
            Asking: stopper is null && busy.Count < options.Workers ? request : 0,
            [.. busy.Select(point => point.Lease)], [.. parked], gaveUp, session.Store.Chains.Version, isLeaving,
            session.Link?.Traffic.Sent ?? 0, session.Link?.Traffic.Received ?? 0);

        var audience = toAll || isLeaving ? colleagues?.Nodes ?? [] : [session.Name, supervisor ?? session.Name];
        foreach (var node in audience.Distinct())
            session.Send(node, report);
        if (isLeaving)
        {
            stopper.Tell(new Done());
            stopper = ActorRefs.Nobody;
        }
    }
}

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

    private readonly Session _session;
    private readonly Dictionary<ChainId, ActivePoint> _points = [];
    private readonly Dictionary<ChainId, int> _crashes = [];
    private readonly Queue<ChainState> _parked = [];
    private readonly Speedometer _speedometer = new();
    private readonly Stopwatch _sinceTick = Stopwatch.StartNew();
    private Crash[] _gaveUp = [];
    private Colleagues? _colleagues;
    private string? _supervisor;
    private IActorRef? _stopper;

    // Not from 1: a supervisor may still hold its answer to a request of this node's previous session.
    private long _request = Random.Shared.NextInt64(1, long.MaxValue / 2);

    public NodeActor(Session session) : base(session.Timing.Tick)
    {
        _session = session;
        Receive<Colleagues>(now =>
        {
            _colleagues = now;
            Report(toAll: true);
        });
        Receive<SupervisorIs>(now =>
        {
            _supervisor = now.Node;
            Report(toAll: false);
        });
        Receive<Grant>(Take);
        Receive<JobEnded>(Ended);
        Receive<JobCrashed>(Crashed);
        Receive<StopWork>(Stop);
        Receive<Tick>(_ => Measure());
    }

    private IEnumerable<ActivePoint> Busy => _points.Values.Where(point => point.IsBusy);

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
        if (grant.Request != _request || _stopper is not null)
            return;
        _request++;
        var jobs = grant.Jobs.DistinctBy(job => job.Chain)
            .Where(job => _session.Chains.ContainsKey(job.Chain) && _points.GetValueOrDefault(job.Chain)?.IsBusy != true)
            .Take(_session.Options.Workers - Busy.Count())
            .ToList();
        RetireIdle(except: jobs.Select(job => job.Chain));
        foreach (var job in jobs)
        {
            if (!_points.TryGetValue(job.Chain, out var point))
                _points[job.Chain] = point = Spawn(_session.Chains[job.Chain]);
            point.Start(job);
        }
        Report(toAll: false);
    }

    private ActivePoint Spawn(ChainPlan plan)
    {
        var worker = new ChainWorker(plan, _session.Store.Chains, _session.Timing, _session.Options.InspectBin);
        return new ActivePoint(plan, worker, Context.ActorOf(Props.Create<PointActor>(_session, plan, worker)));
    }

    private void RetireIdle(IEnumerable<ChainId> except)
    {
        foreach (var chain in _points.Where(point => !point.Value.IsBusy).Select(point => point.Key).Except(except).ToList())
            Retire(chain);
    }

    private void Retire(ChainId chain)
    {
        Context.Stop(_points[chain].Actor);
        _points.Remove(chain);
    }

    private void Ended(JobEnded ended)
    {
        _points[ended.State.Chain].End(_speedometer);
        _parked.Enqueue(ended.State);
        if (_parked.Count > 2 * _session.Options.Workers)
            _parked.Dequeue();
        Report(toAll: false);
    }

    private void Crashed(JobCrashed crashed)
    {
        var cause = crashed.Cause is AggregateException { InnerException: { } inner } ? inner : crashed.Cause;
        Retire(crashed.Chain);
        if (cause is StoreException)
        {
            _session.Fail(cause);
            return;
        }
        // A lack of memory must not pass for a crash, or --restart-failed would drop a sound checkpoint.
        var (verdict, reason) = cause is OutOfMemoryException
            ? ("it ran out of memory", "it needs more memory, or fewer --workers beside it")
            : (ChainFailure.Crashed, cause.Message[..Math.Min(cause.Message.Length, MaxReasonLength)]);
        _session.Events.Add(Severity.Warning, $"{_session.Chains[crashed.Chain]} crashed: {reason}");
        if ((_crashes[crashed.Chain] = _crashes.GetValueOrDefault(crashed.Chain) + 1) == MaxCrashes)
            _gaveUp = [.. _gaveUp, new Crash(crashed.Chain, $"{verdict} {MaxCrashes} times: {reason}")];
        Report(toAll: false);
    }

    private void Stop(StopWork stop)
    {
        _stopper = Sender;
        _session.WorkStop.Cancel();
        foreach (var point in Busy)
            point.Actor.Tell(stop);
        Report(toAll: true);
    }

    private void Measure()
    {
        foreach (var point in Busy)
            point.Read(_speedometer);
        _speedometer.Elapsed(_sinceTick.Elapsed.TotalSeconds);
        _sinceTick.Restart();
        Report(toAll: true);
    }

    private void Report(bool toAll)
    {
        var busy = Busy.ToList();
        var options = _session.Options;
        var freeBytes = Math.Min(options.MemoryBytes - busy.Sum(point => point.Plan.Cost.MemoryBytes), SpareBytes());
        var isLeaving = _stopper is not null && busy.Count == 0;
        var report = new NodeReport(
            options.Workers, options.MemoryBytes, freeBytes, _speedometer.Speed, _speedometer.BinsPerSecond,
            Asking: _stopper is null && busy.Count < options.Workers ? _request : 0,
            [.. busy.Select(point => point.Lease)], [.. _parked], _gaveUp, _session.Store.Chains.Version, isLeaving,
            _session.Link?.Traffic.Sent ?? 0, _session.Link?.Traffic.Received ?? 0);

        var audience = toAll || isLeaving ? _colleagues?.Nodes ?? [] : [_session.Name, _supervisor ?? _session.Name];
        foreach (var node in audience.Distinct())
            _session.Send(node, report);
        if (isLeaving)
        {
            _stopper.Tell(new Done());
            _stopper = ActorRefs.Nobody;
        }
    }
}

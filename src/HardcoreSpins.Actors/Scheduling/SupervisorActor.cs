using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// Keeps this node's <see cref="Planner"/> up to date, and hands out its jobs while this is the oldest node that speaks.
/// </summary>
internal sealed class SupervisorActor : TickingActor
{
    private static readonly TimeSpan AnswerPatience = TimeSpan.FromMilliseconds(200);

    private readonly Session _session;
    private readonly Planner _planner;
    private readonly Roster _roster;
    private Colleagues? _colleagues;
    private string? _supervisor;
    private int _ticksSinceRegrouping;

    public SupervisorActor(Session session) : base(session.Timing.Tick)
    {
        _session = session;
        _planner = new Planner(session.Name, new Backlog(session.Chains.Values, chain => session.Store.Chains[chain]));
        _planner.GaveUp += (chain, reason) => session.Events.Add(Severity.Error, $"gave up on {chain}: {reason}");
        _roster = new Roster(session.Name, session.Events);

        Handle<ChainState>(Stored);
        Handle<BinsNeeded>(needed => _planner.Backlog.Need(needed.Point, needed.Bins));
        Receive<BinsExpected>(expected => _planner.Backlog.Expect(expected.Point, expected.Bins));
        Handle<From>(from => Hear(from.Node, (NodeReport)from.Message));
        Handle<Colleagues>(Regroup);
        Handle<Restarted>(restarted => _planner.Forget(restarted.Node));
        Handle<Overdue>(CarryOn);
        Handle<Tick>(_ => Age());
        Receive<ReportProgress>(_ => Sender.Tell(Progress()));
    }

    private bool IsSupervising => _supervisor == _session.Name;

    private void Handle<T>(Action<T> handle) => Receive<T>(message =>
    {
        handle(message);
        Elect();
        if (_planner.Backlog.Open == 0)
            _session.NothingLeft.TrySetResult();
        else if (IsSupervising)
            _planner.Place(favoured: (message as From)?.Node).ForEach(node => _session.Send(node.Name, node.Granted!));
    });

    // A silent node is passed over long before it is downed. Two supervisors for a moment cost a little work, and nothing else.
    private void Elect()
    {
        var oldest = _colleagues?.Nodes.First(name => name == _session.Name
            || !(_planner.Nodes.GetValueOrDefault(name)?.IsSilent ?? _ticksSinceRegrouping > KnownNode.SilenceTicks));
        if (oldest is not null && oldest != _supervisor)
            _session.Node.Tell(new SupervisorIs(_supervisor = oldest));
    }

    private void Stored(ChainState state)
    {
        if (!_planner.Stored(state))
            return;
        _session.Board.CountMismatches();
        _session.Events.Add(Severity.Error, $"MISMATCH: two copies of the bins of {_session.Chains[state.Chain]} differ. "
            + "A machine is faulty or runs a different build. All bins of this chain are discarded and will be computed again");
    }

    private void Hear(string node, NodeReport report)
    {
        if (_colleagues?.Nodes.Contains(node) != true)
            return;
        _planner.Hear(node, report);
        if (_planner.Nodes[node].Granted is { } unheard)
            _session.Send(node, unheard);
        else if (node == _session.Name && !IsSupervising && report.Asking != 0)
            Timers.StartSingleTimer(nameof(Overdue), new Overdue(report.Asking), AnswerPatience);
    }

    private void CarryOn(Overdue overdue)
    {
        if (_planner.CarryOn(overdue.Request) is { } grant)
            _session.Send(_session.Name, grant);
    }

    private void Regroup(Colleagues now)
    {
        _roster.Update(now, _planner.Nodes);
        _planner.Regroup(now.Nodes);
        (_colleagues, _ticksSinceRegrouping) = (now, 0);
    }

    private void Age()
    {
        _ticksSinceRegrouping++;
        foreach (var node in _planner.Nodes.Values.Where(node => node.Name != _session.Name))
            node.SilentTicks++;
        _session.Board.Publish(Progress());
    }

    private Progress Progress() => Forecast.Of(_planner, _roster.Describe(_planner, _supervisor));

    private sealed record Overdue(long Request);
}

/// <summary>Asks the supervisor for its <see cref="Progress"/>.</summary>
internal sealed record ReportProgress;

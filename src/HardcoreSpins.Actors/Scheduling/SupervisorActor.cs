using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// Keeps this node's <see cref="Planner"/> up to date, and hands out its jobs while this is the oldest node that speaks.
/// </summary>
internal sealed class SupervisorActor : TickingActor
{
    private static readonly TimeSpan AnswerPatience = TimeSpan.FromMilliseconds(200);

    private readonly Session session;
    private readonly Planner planner;
    private readonly Roster roster;
    private Colleagues? colleagues;
    private string? supervisor;
    private int ticksSinceRegrouping;

    public SupervisorActor(Session session) : base(session.Timing.Tick)
    {
        this.session = session;
        planner = new Planner(session.Name, new Backlog(session.Chains.Values, chain => session.Store.Chains[chain]));
        planner.GaveUp += (chain, reason) => session.Events.Add(Severity.Error, $"gave up on {chain}: {reason}");
        roster = new Roster(session.Name, session.Events);

        Handle<ChainState>(Stored);
        Handle<BinsNeeded>(needed => planner.Backlog.Need(needed.Point, needed.Bins));
        Receive<BinsExpected>(expected => planner.Backlog.Expect(expected.Point, expected.Bins));
        Handle<From>(from => Hear(from.Node, (NodeReport)from.Message));
        Handle<Colleagues>(Regroup);
        Handle<Restarted>(restarted => planner.Forget(restarted.Node));
        Handle<Overdue>(CarryOn);
        Handle<Tick>(_ => Age());
        Receive<ReportProgress>(_ => Sender.Tell(Progress()));
    }

    private bool IsSupervising => supervisor == session.Name;

    private void Handle<T>(Action<T> handle) => Receive<T>(message =>
    {
        handle(message);
        Elect();
        if (planner.Backlog.Open == 0)
            session.NothingLeft.TrySetResult();
        else if (IsSupervising)
            planner.Place(favoured: (message as From)?.Node).ForEach(node => session.Send(node.Name, node.Granted!));
    });

    // A silent node is passed over long before it is downed. Two supervisors for a moment cost a little work, and nothing else.
    private void Elect()
    {
        var oldest = colleagues?.Nodes.First(name => name == session.Name
            || !(planner.Nodes.GetValueOrDefault(name)?.IsSilent ?? ticksSinceRegrouping > KnownNode.SilenceTicks));
        if (oldest is not null && oldest != supervisor)
            session.Node.Tell(new SupervisorIs(supervisor = oldest));
    }

    private void Stored(ChainState state)
    {
        if (!planner.Stored(state))
            return;
        session.Board.CountMismatches();
        session.Events.Add(Severity.Error, $"MISMATCH: two copies of the bins of {session.Chains[state.Chain]} differ. "
            + "A machine is faulty or runs a different build. All bins of this chain are discarded and will be computed again");
    }

    private void Hear(string node, NodeReport report)
    {
        if (colleagues?.Nodes.Contains(node) != true)
            return;
        planner.Hear(node, report);
        if (planner.Nodes[node].Granted is { } unheard)
            session.Send(node, unheard);
        else if (node == session.Name && !IsSupervising && report.Asking != 0)
            Timers.StartSingleTimer(nameof(Overdue), new Overdue(report.Asking), AnswerPatience);
    }

    private void CarryOn(Overdue overdue)
    {
        if (planner.CarryOn(overdue.Request) is { } grant)
            session.Send(session.Name, grant);
    }

    private void Regroup(Colleagues now)
    {
        roster.Update(now, planner.Nodes);
        planner.Regroup(now.Nodes);
        (colleagues, ticksSinceRegrouping) = (now, 0);
    }

    private void Age()
    {
        ticksSinceRegrouping++;
        foreach (var node in planner.Nodes.Values.Where(node => node.Name != session.Name))
            node.SilentTicks++;
        session.Board.Publish(Progress());
    }

    private Progress Progress() => Forecast.Of(planner, roster.Describe(planner, supervisor));

    private sealed record Overdue(long Request);
}

/// <summary>Asks the supervisor for its <see cref="Progress"/>.</summary>
internal sealed record ReportProgress;

using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>The parent of a session's actors. It routes what other nodes say, and ends the run if a child fails.</summary>
internal sealed class SessionActor : ReceiveActor
{
    private readonly Session session;
    private readonly Dictionary<string, long> incarnations = [];

    // Members with another edition of the sweep. They are left out until one side has taken over the other's.
    private readonly HashSet<string> strangers = [];
    private Island? island;

    public SessionActor(Session session, TaskCompletionSource started)
    {
        this.session = session;
        session.Supervisor = Context.ActorOf(Props.Create<SupervisorActor>(session), "supervisor");
        session.Node = Context.ActorOf(Props.Create<NodeActor>(session), "node");
        session.Replicator = session.Link is null ? null : Context.ActorOf(Props.Create<ReplicatorActor>(session), "replicator");
        session.Aggregator = Context.ActorOf(
            Props.Create<SweepAggregator>(session).WithDispatcher(AkkaSettings.AggregatorDispatcher), "aggregator");
        started.SetResult();

        Receive<Island>(now =>
        {
            island = now;
            Announce();
        });
        Receive<Envelope>(Route);
    }

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(thrown =>
    {
        session.Fail(thrown);
        return Directive.Stop;
    });

    private void Route(Envelope envelope)
    {
        var (from, isStranger) = (envelope.From, envelope.SweepHash != session.SweepHash);
        if (from == session.Name)
            return;
        if (incarnations.TryGetValue(from, out var known) && known != envelope.Incarnation)
        {
            session.Supervisor.Tell(new Restarted(from));
            session.Replicator?.Tell(new Restarted(from));
        }
        incarnations[from] = envelope.Incarnation;
        if (isStranger ? strangers.Add(from) : strangers.Remove(from))
            Announce();

        if (isStranger)
            session.Link?.Greet(from);
        else
            session.Deliver(from, envelope.Message);
    }

    private void Announce()
    {
        if (island is null)
            return;
        var colleagues = new Colleagues([.. island.Members.Except(strangers)], island.Departed.Union(strangers).ToHashSet());
        // The node comes last: its report must find the others ready.
        session.Supervisor.Tell(colleagues);
        session.Replicator?.Tell(colleagues);
        session.Node.Tell(colleagues);
    }
}

using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>The parent of a session's actors. It routes what other nodes say, and ends the run if a child fails.</summary>
internal sealed class SessionActor : ReceiveActor
{
    private readonly Session _session;
    private readonly Dictionary<string, long> _incarnations = [];

    // Members with another edition of the sweep. They are left out until one side has taken over the other's.
    private readonly HashSet<string> _strangers = [];
    private Island? _island;

    public SessionActor(Session session, TaskCompletionSource started)
    {
        _session = session;
        session.Supervisor = Context.ActorOf(Props.Create<SupervisorActor>(session), "supervisor");
        session.Node = Context.ActorOf(Props.Create<NodeActor>(session), "node");
        session.Replicator = session.Link is null ? null : Context.ActorOf(Props.Create<ReplicatorActor>(session), "replicator");
        session.Aggregator = Context.ActorOf(
            Props.Create<SweepAggregator>(session).WithDispatcher(AkkaSettings.AggregatorDispatcher), "aggregator");
        started.SetResult();

        Receive<Island>(now =>
        {
            _island = now;
            Announce();
        });
        Receive<Envelope>(Route);
    }

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(thrown =>
    {
        _session.Fail(thrown);
        return Directive.Stop;
    });

    private void Route(Envelope envelope)
    {
        var (from, isStranger) = (envelope.From, envelope.SweepHash != _session.SweepHash);
        if (from == _session.Name)
            return;
        if (_incarnations.TryGetValue(from, out var known) && known != envelope.Incarnation)
        {
            _session.Supervisor.Tell(new Restarted(from));
            _session.Replicator?.Tell(new Restarted(from));
        }
        _incarnations[from] = envelope.Incarnation;
        if (isStranger ? _strangers.Add(from) : _strangers.Remove(from))
            Announce();

        if (isStranger)
            _session.Link?.Greet(from);
        else
            _session.Deliver(from, envelope.Message);
    }

    private void Announce()
    {
        if (_island is null)
            return;
        var colleagues = new Colleagues([.. _island.Members.Except(_strangers)], _island.Departed.Union(_strangers).ToHashSet());
        // The node comes last: its report must find the others ready.
        _session.Supervisor.Tell(colleagues);
        _session.Replicator?.Tell(colleagues);
        _session.Node.Tell(colleagues);
    }
}

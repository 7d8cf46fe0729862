using Akka.Actor;
using Akka.Cluster;

namespace HardcoreSpins.Actors;

/// <summary>
/// One life of the cluster's actor system. Akka never takes back a member that it has downed, and never merges two clusters,
/// so the node starts a new system each time. The point actors live in another system, and do not notice.
/// </summary>
internal sealed class Membership : IAsyncDisposable
{
    private const string SystemName = "hcspins";

    private readonly CancellationTokenSource _closed = new();
    private readonly Identity _identity;
    private readonly Action<Envelope> _deliver;
    private readonly Action<IslandView, IReadOnlySet<string>> _publish;
    private readonly ActorSystem _system;
    private volatile bool _hasEnded;

    public Membership(
        Identity identity, Doorman doorman, Timing timing, Action<Envelope> deliver,
        Action<IslandView, IReadOnlySet<string>> publish)
    {
        (_identity, _deliver, _publish) = (identity, deliver, publish);
        _system = ActorSystem.Create(SystemName, BootstrapSetup.Create().WithConfig(AkkaSettings.Cluster(timing))
            .And(new TlsSetup(identity.Address, doorman, _closed.Token))
            .And(Serializers.Setup(fault => doorman.RefuseMessage("a node", fault))));
        _system.ActorOf(Props.Create<Gateway>(this, timing), Gateway.Name);
    }

    /// <summary>The island, once it has welcomed this node.</summary>
    public IslandView? View { get; private set; }

    public bool HasEnded => _hasEnded;

    internal ActorSystem System => _system;

    /// <summary>Joins a node's island. Joining itself, a node founds one.</summary>
    public void Join(NodeAddress node) => Cluster.Get(_system).Join(TlsTransport.ClusterAddress(SystemName, node));

    public void Send(string node, ulong sweepHash, IPeerMessage message)
    {
        if (View?.Addresses.Contains(node) != true)
            return;
        var gateway = new RootActorPath(TlsTransport.ClusterAddress(SystemName, NodeAddress.Parse(node))) / "user" / Gateway.Name;
        _system.ActorSelection(gateway).Tell(
            new Envelope(_identity.Address.ToString(), _identity.Incarnation, sweepHash, message), ActorRefs.NoSender);
    }

    /// <summary>Tells every other member something about this one.</summary>
    public void Announce(Func<string, IPeerMessage> aboutSelf)
    {
        if (View is not { } view)
            return;
        foreach (var node in view.Addresses.Where(node => node != _identity.Address.ToString()))
            Send(node, 0, aboutSelf(view.Self));
    }

    public void Deliver(Envelope envelope) => _deliver(envelope);

    public void Publish(IslandView view, IReadOnlySet<string> departed)
    {
        if (_hasEnded)
            return;
        View = view;
        _publish(view, departed);
    }

    public void End() => _hasEnded = true;

    public async ValueTask DisposeAsync()
    {
        End();
        Announce(self => new Farewell(self));
        await Task.WhenAny(_system.Terminate(), Task.Delay(TimeSpan.FromSeconds(10)));
        await _closed.CancelAsync();
    }
}

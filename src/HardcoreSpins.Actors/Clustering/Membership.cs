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

    private readonly CancellationTokenSource closed = new();
    private readonly Identity identity;
    private readonly Action<Envelope> deliver;
    private readonly Action<IslandView, IReadOnlySet<string>> publish;
    private readonly ActorSystem system;
    private volatile bool hasEnded;

    public Membership(
        Identity identity, Doorman doorman, Timing timing, Action<Envelope> deliver,
        Action<IslandView, IReadOnlySet<string>> publish)
    {
        (this.identity, this.deliver, this.publish) = (identity, deliver, publish);
        system = ActorSystem.Create(SystemName, BootstrapSetup.Create().WithConfig(AkkaSettings.Cluster(timing))
            .And(new TlsSetup(identity.Address, doorman, closed.Token))
            .And(Serializers.Setup(fault => doorman.RefuseMessage("a node", fault))));
        system.ActorOf(Props.Create<Gateway>(this, timing), Gateway.Name);
    }

    /// <summary>The island, once it has welcomed this node.</summary>
    public IslandView? View { get; private set; }

    public bool HasEnded => hasEnded;

    internal ActorSystem System => system;

    /// <summary>Joins a node's island. Joining itself, a node founds one.</summary>
    public void Join(NodeAddress node) => Cluster.Get(system).Join(TlsTransport.ClusterAddress(SystemName, node));

    public void Send(string node, ulong sweepHash, IPeerMessage message)
    {
        if (View?.Addresses.Contains(node) != true)
            return;
        var gateway = new RootActorPath(TlsTransport.ClusterAddress(SystemName, NodeAddress.Parse(node))) / "user" / Gateway.Name;
        system.ActorSelection(gateway).Tell(
            new Envelope(identity.Address.ToString(), identity.Incarnation, sweepHash, message), ActorRefs.NoSender);
    }

    /// <summary>Tells every other member something about this one.</summary>
    public void Announce(Func<string, IPeerMessage> aboutSelf)
    {
        if (View is not { } view)
            return;
        foreach (var node in view.Addresses.Where(node => node != identity.Address.ToString()))
            Send(node, 0, aboutSelf(view.Self));
    }

    public void Deliver(Envelope envelope) => deliver(envelope);

    public void Publish(IslandView view, IReadOnlySet<string> departed)
    {
        if (hasEnded)
            return;
        View = view;
        publish(view, departed);
    }

    public void End() => hasEnded = true;

    public async ValueTask DisposeAsync()
    {
        End();
        Announce(self => new Farewell(self));
        await Task.WhenAny(system.Terminate(), Task.Delay(TimeSpan.FromSeconds(10)));
        await closed.CancelAsync();
    }
}

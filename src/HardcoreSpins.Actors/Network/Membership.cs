using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Cluster;

namespace HardcoreSpins.Actors;

/// <summary>One life of the cluster's actor system. The point actors live in another system, and do not notice its end.</summary>
internal sealed class Membership : IAsyncDisposable
{
    private const string SystemName = "hcspins";

    private static readonly TimeSpan ShutdownPatience = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource _closed = new();
    private readonly ConcurrentDictionary<string, ActorSelection> _remoteGateways = [];
    private readonly string _ownAddress;
    private readonly IActorRef _gateway;

    /// <param name="tell">Hears the messages of other nodes, and what becomes of this life.</param>
    public Membership(int life, NodeAddress address, Handshake handshake, Timing timing, Action<IEvent> tell)
    {
        var setup = BootstrapSetup.Create().WithConfig(AkkaSettings.Cluster(timing))
            .And(new TlsSetup(address, handshake, _closed.Token))
            .And(Serializers.Setup(fault => handshake.RefuseMessage("a node", fault)));
        System = ActorSystem.Create(SystemName, setup);
        _ownAddress = address.ToString();
        _gateway = System.ActorOf(Props.Create<Gateway>(life, tell), Gateway.Name);
    }

    public ActorSystem System { get; }

    public void Join(string node) => Cluster.Get(System).Join(AddressOf(node));

    public void Down(Down down) => _gateway.Tell(down, ActorRefs.NoSender);

    public void Send(Send send)
    {
        var gateway = _remoteGateways.GetOrAdd(send.To, GatewayOf);
        gateway.Tell(new Envelope(_ownAddress, send.SweepHash, send.Message), ActorRefs.NoSender);
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAny(System.Terminate(), Task.Delay(ShutdownPatience));
        await _closed.CancelAsync();
    }

    private static Address AddressOf(string node) => TlsTransport.ClusterAddress(SystemName, NodeAddress.Parse(node));

    private ActorSelection GatewayOf(string node) =>
        System.ActorSelection(new RootActorPath(AddressOf(node)) / "user" / Gateway.Name);
}

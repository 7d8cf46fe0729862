using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Cluster;

namespace HardcoreSpins.Actors;

/// <summary>One life of the cluster's actor system. The point actors live in another system, and do not notice its end.</summary>
internal sealed class Membership : IAsyncDisposable
{
    private const string SystemName = "hcspins";

    private readonly CancellationTokenSource _closed = new();
    private readonly ConcurrentDictionary<string, ActorSelection> _gateways = [];
    private readonly string _name;
    private readonly IActorRef _gateway;

    /// <param name="tell">Hears the messages of other nodes, and what becomes of this life.</param>
    public Membership(int life, NodeAddress address, Handshake handshake, Timing timing, Action<IEvent> tell)
    {
        System = ActorSystem.Create(SystemName, BootstrapSetup.Create().WithConfig(AkkaSettings.Cluster(timing))
            .And(new TlsSetup(address, handshake, _closed.Token))
            .And(Serializers.Setup(fault => handshake.RefuseMessage("a node", fault))));
        (_name, _gateway) = (address.ToString(), System.ActorOf(Props.Create<Gateway>(life, tell), Gateway.Name));
    }

    public ActorSystem System { get; }

    public void Join(string node) => Cluster.Get(System).Join(AddressOf(node));

    public void Down(Down down) => _gateway.Tell(down, ActorRefs.NoSender);

    public void Send(Send send) => _gateways
        .GetOrAdd(send.To, node => System.ActorSelection(new RootActorPath(AddressOf(node)) / "user" / Gateway.Name))
        .Tell(new Envelope(_name, send.SweepHash, send.Message), ActorRefs.NoSender);

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAny(System.Terminate(), Task.Delay(TimeSpan.FromSeconds(10)));
        await _closed.CancelAsync();
    }

    private static Address AddressOf(string node) => TlsTransport.ClusterAddress(SystemName, NodeAddress.Parse(node));
}

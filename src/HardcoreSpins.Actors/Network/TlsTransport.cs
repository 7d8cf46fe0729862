using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport;

namespace HardcoreSpins.Actors;

/// <summary>
/// Carries Akka over the node's own connections. Akka's stock transport would need a second port for probes, would let Akka
/// see a peer before its sweep and versions are checked, and ends the actor system when an outbound TLS handshake fails.
/// </summary>
internal sealed class TlsTransport : Transport
{
    public const int MaxFrameBytes = 8 << 20;
    private const string Scheme = "tls";

    // Room in a frame for what Akka wraps around a payload.
    private const int WrappingBytes = 1024;

    private readonly TlsSetup _setup;
    private readonly TaskCompletionSource<IAssociationEventListener> _listener = new();

    public TlsTransport(ActorSystem system, Config config)
    {
        System = system;
        Config = config;
        SchemeIdentifier = Scheme;
        MaximumPayloadBytes = MaxFrameBytes - WrappingBytes;
        _setup = system.Settings.Setup.Get<TlsSetup>().Value;
    }

    /// <summary>A node's address as Akka.Cluster spells it.</summary>
    public static Address ClusterAddress(string system, NodeAddress node) => new("akka." + Scheme, system, node.Host, node.Port);

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen()
    {
        _setup.Handshake.Associated = Accept;
        return Task.FromResult((AddressOf(_setup.Address), _listener));
    }

    public override bool IsResponsibleFor(Address remote) => true;

    public override async Task<AssociationHandle> Associate(Address remoteAddress)
    {
        try
        {
            var remote = NodeAddress.TryParse($"{remoteAddress.Host}:{remoteAddress.Port}") ?? throw new InvalidDataException();
            var connection = await _setup.Handshake.AssociateAsync(remote, _setup.Ended);
            return new TlsAssociation(AddressOf(_setup.Address), remoteAddress, connection, _setup);
        }
        catch (Exception fault) when (Connection.IsFault(fault))
        {
            throw new InvalidAssociationException($"Cannot reach {remoteAddress}.", fault);
        }
    }

    public override Task<bool> Shutdown()
    {
        _listener.TrySetCanceled();
        return Task.FromResult(true);
    }

    private Address AddressOf(NodeAddress node) => new(Scheme, System.Name, node.Host, node.Port);

    /// <summary>Hands Akka a connection that has passed the handshake. False if Akka is not listening, yet or any more.</summary>
    private bool Accept(Connection connection, Greeting caller)
    {
        if (!_listener.Task.IsCompletedSuccessfully || _setup.Ended.IsCancellationRequested)
            return false;
        var association = new TlsAssociation(
            AddressOf(_setup.Address), AddressOf(NodeAddress.Parse(caller.Address)), connection, _setup);
        _listener.Task.Result.Notify(new InboundAssociation(association));
        return true;
    }
}

/// <summary>What the transport needs from the node. Akka builds the transport itself, so it cannot be passed in.</summary>
/// <param name="ended">Closes every connection of the actor system.</param>
internal sealed class TlsSetup(NodeAddress address, Handshake handshake, CancellationToken ended) : Setup
{
    public NodeAddress Address => address;

    public Handshake Handshake => handshake;

    public CancellationToken Ended => ended;
}

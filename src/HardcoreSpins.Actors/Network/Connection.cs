using System.Buffers.Binary;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>
/// Frames, each with its length before it, over TLS in which both sides have proved that they hold the cluster's key.
/// </summary>
internal sealed class Connection : IDisposable
{
    private readonly SslStream _stream;
    private readonly Traffic _traffic;
    private readonly byte[] _header = new byte[sizeof(int)];

    private Connection(Socket socket, Traffic traffic)
    {
        socket.NoDelay = true;
        _stream = new SslStream(new NetworkStream(socket, ownsSocket: true));
        _traffic = traffic;
    }

    /// <summary>Whether an exception is something that a peer or the network can cause.</summary>
    public static bool IsFault(Exception thrown) => thrown
        is (IOException and not StoreException) or SocketException or AuthenticationException or OperationCanceledException
        or ObjectDisposedException or InvalidDataException or MessagePackSerializationException;

    public static string Describe(Exception fault) => fault is OperationCanceledException ? "no answer" : fault.Message;

    /// <exception cref="RefusalException">The other side holds another key.</exception>
    public static async Task<Connection> DialAsync(NodeAddress address, ClusterKey key, Traffic traffic, CancellationToken cancel)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        var hasWrongKey = false;
        try
        {
            await socket.ConnectAsync(address.Host, address.Port, cancel);
            var connection = new Connection(socket, traffic);
            var options = new SslClientAuthenticationOptions
            {
                TargetHost = "hcspins",
                ClientCertificateContext = key.Context,
                RemoteCertificateValidationCallback = (_, presented, _, _) =>
                {
                    hasWrongKey = !key.Matches(presented);
                    return !hasWrongKey;
                },
                CertificateChainPolicy = OfflinePolicy(),
                AllowTlsResume = false,
            };
            await connection.DisposeIfFailsAsync(connection._stream.AuthenticateAsClientAsync(options, cancel));
            return connection;
        }
        catch (Exception thrown)
        {
            socket.Dispose();
            if (hasWrongKey)
                throw new RefusalException("it holds another key. Copy one key file to every node", thrown);
            // An IPv6 address, on a machine without IPv6.
            if (thrown is NotSupportedException)
                throw new SocketException((int)SocketError.AddressFamilyNotSupported);
            throw;
        }
    }

    public static async Task<Connection> AcceptAsync(Socket socket, ClusterKey key, Traffic traffic, CancellationToken cancel)
    {
        var connection = new Connection(socket, traffic);
        var options = new SslServerAuthenticationOptions
        {
            ServerCertificateContext = key.Context,
            ClientCertificateRequired = true,
            RemoteCertificateValidationCallback = (_, presented, _, _) => key.Matches(presented),
            CertificateChainPolicy = OfflinePolicy(),
            AllowTlsResume = false,
        };
        await connection.DisposeIfFailsAsync(connection._stream.AuthenticateAsServerAsync(options, cancel));
        return connection;
    }

    /// <exception cref="InvalidDataException">The frame is longer than allowed. Nothing was allocated for it.</exception>
    public async Task<byte[]> ReadAsync(int maxBytes, CancellationToken cancel)
    {
        await _stream.ReadExactlyAsync(_header, cancel);
        var length = BinaryPrimitives.ReadUInt32BigEndian(_header);
        if (length > maxBytes)
            throw new InvalidDataException($"it is longer than the {maxBytes} bytes allowed");
        var frame = new byte[length];
        await _stream.ReadExactlyAsync(frame, cancel);
        _traffic.CountReceived(_header.Length + frame.Length);
        return frame;
    }

    public async Task WriteAsync(ReadOnlyMemory<byte> frame, CancellationToken cancel)
    {
        var framed = new byte[sizeof(int) + frame.Length];
        BinaryPrimitives.WriteInt32BigEndian(framed, frame.Length);
        frame.CopyTo(framed.AsMemory(sizeof(int)));
        await _stream.WriteAsync(framed, cancel);
        _traffic.CountSent(framed.Length);
    }

    public void Dispose() => _stream.Dispose();

    // A stranger's certificate must not make this node fetch the addresses in it.
    private static X509ChainPolicy OfflinePolicy() => new()
    {
        DisableCertificateDownloads = true,
        RevocationMode = X509RevocationMode.NoCheck,
        TrustMode = X509ChainTrustMode.CustomRootTrust,
    };

    private async Task DisposeIfFailsAsync(Task handshake)
    {
        try
        {
            await handshake;
        }
        catch
        {
            Dispose();
            throw;
        }
    }
}

/// <summary>Two nodes cannot work together. The message says why, for the user.</summary>
internal sealed class RefusalException(string reason, Exception? cause = null) : IOException(reason, cause);

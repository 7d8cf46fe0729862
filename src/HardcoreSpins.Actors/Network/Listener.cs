using System.Net;
using System.Net.Sockets;

namespace HardcoreSpins.Actors;

/// <summary>A node's one port. It stays open while the cluster's actor system is restarted behind it.</summary>
internal sealed class Listener : IDisposable
{
    // Strangers who connect and say nothing must not use up the process's file descriptors.
    private const int MaxHandshakes = 256;

    // Accepting fails at once for as long as, say, the process has no file descriptor left.
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMilliseconds(100);

    private readonly Socket _socket;
    private int _openHandshakes;

    private Listener(Socket socket) => _socket = socket;

    /// <exception cref="BadInputException">The address cannot be bound, or other nodes could not dial it.</exception>
    public static Listener Bind(ClusterOptions options, EventLog events)
    {
        var listen = options.Listen;
        if (options.Address.IsWildcard)
            throw new BadInputException(
                $"other nodes cannot dial {options.Address}: give this machine's name with --advertise HOST:PORT");
        Socket? socket = null;
        try
        {
            var address = Resolve(listen, events);
            socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            if (address.Equals(IPAddress.IPv6Any))
                socket.DualMode = true;
            socket.Bind(new IPEndPoint(address, listen.Port));
            socket.Listen();
            return new Listener(socket);
        }
        catch (SocketException refused)
        {
            socket?.Dispose();
            throw new BadInputException($"cannot listen on {listen}: {refused.Message}", refused);
        }
    }

    /// <param name="welcome">Takes over a new socket, and returns when its handshake is over.</param>
    public async Task AcceptAsync(Func<Socket, Task> welcome, CancellationToken closing)
    {
        while (!closing.IsCancellationRequested)
        {
            try
            {
                var accepted = await _socket.AcceptAsync(closing);
                // Not awaited, so that a slow caller holds up no other.
                _ = WelcomeAsync(accepted, welcome);
            }
            catch (SocketException)
            {
                await Task.Delay(PauseAfterFailure, closing);
            }
        }
    }

    public void Dispose() => _socket.Dispose();

    private static IPAddress Resolve(NodeAddress listen, EventLog events)
    {
        if (IPAddress.TryParse(listen.Host, out var literal))
            return literal;
        // An address that other machines can reach comes before loopback, and IPv4 before IPv6.
        var address = Dns.GetHostAddresses(listen.Host).MinBy(found => (IPAddress.IsLoopback(found), found.AddressFamily))
            ?? throw new SocketException((int)SocketError.HostNotFound);
        if (IPAddress.IsLoopback(address) && listen.Host != "localhost")
        {
            events.Add(Severity.Warning, $"{listen.Host} is {address} on this machine, which other machines cannot reach. "
                + $"Use --listen 0.0.0.0:{listen.Port} --advertise {listen}");
        }
        return address;
    }

    private async Task WelcomeAsync(Socket accepted, Func<Socket, Task> welcome)
    {
        try
        {
            if (Interlocked.Increment(ref _openHandshakes) <= MaxHandshakes)
                await Task.Run(() => welcome(accepted));
            else
                accepted.Dispose();
        }
        finally
        {
            Interlocked.Decrement(ref _openHandshakes);
        }
    }
}

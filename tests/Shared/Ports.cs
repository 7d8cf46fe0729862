using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace HardcoreSpins.Testing;

/// <summary>Loopback ports that stay free for a test, however long its process takes to start or to start again.</summary>
internal static class Ports
{
    // Below those that the system gives to outgoing connections and to listeners on port 0.
    private const int First = 20_000;
    private const int End = 32_768;

    // Holding the UDP port of the same number keeps every other test, in any process, from choosing it.
    private static readonly ConcurrentBag<UdpClient> Claims = [];

    public static int Reserve()
    {
        for (var attempt = 1; ; attempt++)
        {
            var address = new IPEndPoint(IPAddress.Loopback, Random.Shared.Next(First, End));
            try
            {
                Claims.Add(new UdpClient(address));
                using var probe = new TcpListener(address);
                probe.Start();
                return address.Port;
            }
            catch (SocketException) when (attempt < 100)
            {
                // It is taken.
            }
        }
    }
}

using System.Globalization;
using System.Net;
using System.Net.Sockets;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>Where the dashboard listens, and so which names it answers to.</summary>
/// <param name="Host">As the user wrote it.</param>
/// <param name="Option">The option that gave it, for messages.</param>
internal sealed record DashboardAddress(string Host, IPEndPoint EndPoint, string Option = "--dashboard")
{
    public bool IsLoopback => IPAddress.IsLoopback(EndPoint.Address);

    public static DashboardAddress Loopback(int port, string option) =>
        new(IPAddress.Loopback.ToString(), new IPEndPoint(IPAddress.Loopback, port), option);

    /// <summary>Reads <c>PORT</c> or <c>HOST:PORT</c>. Port 0 takes any free one.</summary>
    public static DashboardAddress Parse(string text)
    {
        var colon = text.LastIndexOf(':');
        var host = colon < 0 ? "127.0.0.1" : text[..colon];
        if (!ushort.TryParse(text[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            || Uri.CheckHostName(host) == UriHostNameType.Unknown
            || (host.Contains(':') && !host.StartsWith('[')))
            throw new BadInputException(
                $"--dashboard: '{text}' is not PORT or HOST:PORT, as in 8080, 0.0.0.0:8080 or [::1]:8080");
        return new DashboardAddress(host, new IPEndPoint(Resolve(host), port));
    }

    /// <summary>
    /// On loopback, any other name in the Host header means that some web site has pointed its own name at this machine
    /// to read the page. The port is free, because a tunnel may change it.
    /// </summary>
    public bool AnswersTo(string host) => !IsLoopback
        || host.Equals(Host, StringComparison.OrdinalIgnoreCase)
        || host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static IPAddress Resolve(string host)
    {
        if (IPAddress.TryParse(host, out var literal))
            return literal;
        try
        {
            return Dns.GetHostAddresses(host).MinBy(address => address.AddressFamily != AddressFamily.InterNetwork)
                ?? throw new SocketException((int)SocketError.HostNotFound);
        }
        catch (SocketException unknown)
        {
            throw new BadInputException($"--dashboard: the host '{host}' is unknown", unknown);
        }
    }
}

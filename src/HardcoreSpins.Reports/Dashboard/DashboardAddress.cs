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

    /// <summary>Whether it stands for all of the machine's addresses, as 0.0.0.0 does.</summary>
    public bool IsWildcard => EndPoint.Address.Equals(IPAddress.Any) || EndPoint.Address.Equals(IPAddress.IPv6Any);

    public static DashboardAddress Loopback(int port, string option) =>
        new(IPAddress.Loopback.ToString(), new IPEndPoint(IPAddress.Loopback, port), option);

    /// <summary>Reads <c>PORT</c> or <c>HOST:PORT</c>. Port 0 takes any free one.</summary>
    public static DashboardAddress Parse(string text)
    {
        var colon = text.LastIndexOf(':');
        var host = colon < 0 ? "127.0.0.1" : text[..colon];
        var portText = text[(colon + 1)..];
        if (!IsHost(host) || !ushort.TryParse(portText, NumberStyles.None, CultureInfo.InvariantCulture, out var port))
        {
            throw new BadInputException(
                $"--dashboard: '{text}' is not PORT or HOST:PORT, as in 8080, 0.0.0.0:8080 or [::1]:8080");
        }
        return new DashboardAddress(host, new IPEndPoint(Resolve(host), port));
    }

    /// <summary>
    /// Whether a request with this Host header is answered. On loopback, any but a local name means that some web site has
    /// pointed its own name at this machine to read the page. The port is not checked, because a tunnel may change it.
    /// </summary>
    public bool AnswersTo(string host)
    {
        if (!IsLoopback)
            return true;
        var isOwnName = host.Equals(Host, StringComparison.OrdinalIgnoreCase);
        var isLocalhost = host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
        var isLoopbackAddress = IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address);
        return isOwnName || isLocalhost || isLoopbackAddress;
    }

    private static bool IsHost(string text)
    {
        var isIPv6WithoutBrackets = text.Contains(':') && !text.StartsWith('[');
        return Uri.CheckHostName(text) != UriHostNameType.Unknown && !isIPv6WithoutBrackets;
    }

    private static IPAddress Resolve(string host)
    {
        if (IPAddress.TryParse(host, out var literal))
            return literal;
        try
        {
            var addresses = Dns.GetHostAddresses(host);
            var firstIPv4 = Array.Find(addresses, address => address.AddressFamily == AddressFamily.InterNetwork);
            return firstIPv4 ?? addresses.FirstOrDefault() ?? throw new SocketException((int)SocketError.HostNotFound);
        }
        catch (SocketException unknown)
        {
            throw new BadInputException($"--dashboard: the host '{host}' is unknown", unknown);
        }
    }
}

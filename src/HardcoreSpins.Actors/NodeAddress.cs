using System.Globalization;
using System.Net;

namespace HardcoreSpins.Actors;

/// <summary>A host name or IP address, and a port.</summary>
public sealed record NodeAddress
{
    private NodeAddress(string host, int port)
    {
        Host = host;
        Port = port;
    }

    /// <summary>In lower case; an IPv6 address stands in brackets.</summary>
    public string Host { get; }

    public int Port { get; }

    internal bool IsWildcard =>
        IPAddress.TryParse(Host, out var address) && (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any));

    /// <exception cref="BadInputException">The text is not HOST:PORT.</exception>
    public static NodeAddress Parse(string text) => TryParse(text)
        ?? throw new BadInputException(
            $"'{text}' is not HOST:PORT with a port from 1 to 65535, as in alpha:7700, 192.0.2.1:7700 or [::1]:7700");

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Host}:{Port}");

    internal static NodeAddress? TryParse(string? text)
    {
        var colon = text?.LastIndexOf(':') ?? -1;
        if (text is null || colon < 1)
            return null;
        if (!ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port) || port == 0)
            return null;
        var host = text[..colon].ToLowerInvariant();
        return Uri.CheckHostName(host) switch
        {
            UriHostNameType.Dns when host.All(char.IsAscii) => new(host, port),
            UriHostNameType.IPv4 when IPAddress.TryParse(host, out var address) => new(address.ToString(), port),
            UriHostNameType.IPv6 when host[0] == '[' && IPAddress.TryParse(host, out var address) => new($"[{address}]", port),
            _ => null,
        };
    }
}

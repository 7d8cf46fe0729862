namespace HardcoreSpins.Cli;

/// <summary>Times, sizes and counts as people say them.</summary>
internal static class Units
{
    public static string Time(double seconds) => Math.Round(seconds) switch
    {
        _ when seconds < 0.95 => "<1s",
        < 60 and var s => $"{s}s",
        < 3600 and var s => $"{Math.Floor(s / 60)}m{s % 60:00}s",
        < 86_400 and var s => $"{Math.Floor(s / 3600)}h{Math.Floor(s / 60) % 60:00}m",
        var s => $"{Math.Floor(s / 86_400):0}d{Math.Floor(s / 3600) % 24:00}h",
    };

    public static string Bytes(double bytes) => bytes switch
    {
        < 1e6 => $"{Math.Ceiling(bytes / 1e3)} kB",
        < 1e9 => $"{bytes / 1e6:0.#} MB",
        < 1e12 => $"{bytes / 1e9:0.#} GB",
        _ => $"{bytes / 1e12:0.#} TB",
    };

    public static string Rate(double perSecond) => perSecond >= 100 ? $"{perSecond:0}" : $"{perSecond:g3}";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Rounded down, so that only a finished run shows 100%.</summary>
    public static string Percent(double fraction) => $"{Math.Floor(100 * fraction)}%";
}

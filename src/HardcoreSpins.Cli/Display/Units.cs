namespace HardcoreSpins.Cli;

/// <summary>Times, sizes and counts as people say them.</summary>
internal static class Units
{
    private const double Minute = 60;
    private const double Hour = 60 * Minute;
    private const double Day = 24 * Hour;

    /// <summary>In its two largest units, as in 3h05m.</summary>
    public static string Time(double seconds)
    {
        if (seconds < 0.95)
            return "<1s";
        var whole = Math.Round(seconds);
        return whole switch
        {
            < Minute => $"{whole}s",
            < Hour => $"{Math.Floor(whole / Minute)}m{whole % 60:00}s",
            < Day => $"{Math.Floor(whole / Hour)}h{Math.Floor(whole / Minute) % 60:00}m",
            _ => $"{Math.Floor(whole / Day):0}d{Math.Floor(whole / Hour) % 24:00}h",
        };
    }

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

using System.Text.RegularExpressions;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// The variable TZ, which holds the name of a zone, the path of its file, or a POSIX rule. The C library takes anything else
/// for UTC, and does not say so.
/// </summary>
internal static partial class TimeZoneSetting
{
    private const string UsualZoneDirectory = "/usr/share/zoneinfo";

    // The parts of a POSIX rule, such as CET-1CEST,M3.5.0,M10.5.0/3.
    private const string Name = "(?:[A-Za-z]{3,}|<[A-Za-z0-9+-]{3,}>)";
    private const string MinutesAndSeconds = "(?::[0-5]?[0-9]){0,2}";
    private const string Offset = $"(?:[+-]?(?:[01]?[0-9]|2[0-4]){MinutesAndSeconds})";
    private const string DayOfYear = "J?(?:[0-2]?[0-9]{1,2}|3[0-5][0-9]|36[0-5])";
    private const string WeekdayOfMonth = @"M(?:0?[1-9]|1[0-2])\.[1-5]\.[0-6]";
    private const string Change = $"(?:{DayOfYear}|{WeekdayOfMonth})(?:/[+-]?[0-9]{{1,3}}{MinutesAndSeconds})?";
    private const string SummerTime = $"{Name}{Offset}?(?:,{Change},{Change})?";

    /// <summary>Null if it is not set, and on Windows, whose clock does not heed it.</summary>
    public static string? Value => OperatingSystem.IsWindows() ? null : Environment.GetEnvironmentVariable("TZ");

    /// <summary>Whether the C library will give the zone that is meant.</summary>
    public static bool IsUsable(string setting)
    {
        var zone = WithoutColon(setting);
        // These mean UTC, and so come out right even on a machine without zone files.
        if (zone is "" or "UTC" or "GMT" or "Etc/UTC" or "Etc/GMT")
            return true;
        return IsZoneFile(FileOf(setting)) || PosixRule().IsMatch(zone);
    }

    /// <summary>Where the C library looks for the zone's file. For a POSIX rule there is none.</summary>
    public static string FileOf(string setting)
    {
        var directory = Environment.GetEnvironmentVariable("TZDIR");
        return Path.Combine(string.IsNullOrEmpty(directory) ? UsualZoneDirectory : directory, WithoutColon(setting));
    }

    private static string WithoutColon(string setting) => setting.StartsWith(':') ? setting[1..] : setting;

    private static bool IsZoneFile(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            Span<byte> signature = stackalloc byte[4];
            file.ReadExactly(signature);
            return signature.SequenceEqual("TZif"u8);
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    [GeneratedRegex($@"^{Name}{Offset}(?:{SummerTime})?\z")]
    private static partial Regex PosixRule();
}

using System.Runtime.InteropServices;
using System.Text;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// The time on this machine's wall clock, as <c>date</c> shows it. Use it in place of <c>DateTime.Now</c> and <c>ToLocalTime</c>:
/// .NET takes a rule such as <c>TZ=JST-9</c> for UTC, and keeps the zone that it found at its start. The C library does neither.
/// </summary>
internal static class LocalTime
{
    private const int FirstYearInC = 1900;
    private const int LastSecondOfMinute = 59;

    // The C library has one zone for the whole process.
    private static readonly Lock Gate = new();

    // The file that TZ named at the last call. Null before the first, and if TZ names no file.
    private static ZoneFileVersion? _zoneFile;

    public static DateTime Now => Of(DateTimeOffset.UtcNow);

    /// <summary>To the second, in the zone that the machine has now.</summary>
    public static DateTime Of(DateTimeOffset instant)
    {
        if (OperatingSystem.IsWindows())
        {
            TimeZoneInfo.ClearCachedData();
            return instant.ToLocalTime().DateTime;
        }
        lock (Gate)
        {
            ReadZone();
            var seconds = (nint)instant.ToUnixTimeSeconds();
            if (ToLocal(in seconds, out var time) == 0)
                throw new ArgumentOutOfRangeException(nameof(instant), instant, "The C library has no local time for it.");
            // An instant at the very end of .NET's calendar, as from a damaged file, may fall outside it in this zone.
            var year = FirstYearInC + time.YearsSince1900;
            if (year < DateTime.MinValue.Year || year > DateTime.MaxValue.Year)
                return instant.UtcDateTime;
            // .NET has no leap second.
            var second = Math.Min(time.Second, LastSecondOfMinute);
            return new DateTime(year, time.MonthsSinceJanuary + 1, time.Day, time.Hour, time.Minute, second);
        }
    }

    private static void ReadZone()
    {
        // Without TZ, the C library notices by itself that /etc/localtime has changed. With it, it reads a file only when the
        // variable changes. So if the file has changed, the variable is given another value for a moment.
        if (TimeZoneSetting.Value is { } setting)
        {
            var zoneFile = ZoneFileVersion.Of(TimeZoneSetting.FileOf(setting));
            if (_zoneFile is not null && zoneFile is not null && zoneFile != _zoneFile)
            {
                SetZoneVariable("UTC0");
                ApplyZone();
                SetZoneVariable(setting);
            }
            _zoneFile = zoneFile ?? _zoneFile;
        }
        ApplyZone();
    }

    // This fails only for lack of memory. .NET's own Environment.SetEnvironmentVariable does not reach the C library.
    private static void SetZoneVariable(string value) =>
        _ = SetVariable("TZ\0"u8.ToArray(), Encoding.UTF8.GetBytes(value + '\0'), overwrite: 1);

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetVariable(byte[] name, byte[] value, int overwrite);

    [DllImport("libc", EntryPoint = "tzset")]
    private static extern void ApplyZone();

    [DllImport("libc", EntryPoint = "localtime_r")]
    private static extern nint ToLocal(in nint seconds, out CalendarTime time);

    /// <summary>C's <c>struct tm</c>, as Linux and macOS lay it out.</summary>
    private readonly record struct CalendarTime(
        int Second, int Minute, int Hour, int Day, int MonthsSinceJanuary, int YearsSince1900, int Weekday, int DayOfYear,
        int IsSummerTime, nint SecondsEastOfUtc, nint ZoneName);

    /// <summary>What differs once a file was replaced, or a link leads to another.</summary>
    private sealed record ZoneFileVersion(string Target, DateTime Written, long Bytes)
    {
        public static ZoneFileVersion? Of(string path)
        {
            try
            {
                var file = new FileInfo(path);
                if (!file.Exists)
                    return null;
                var target = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
                return new ZoneFileVersion(target.FullName, target.LastWriteTimeUtc, target.Length);
            }
            catch (Exception missing) when (missing is IOException or UnauthorizedAccessException)
            {
                return null;
            }
        }
    }
}

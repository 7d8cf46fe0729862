using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

public sealed class LocalTimeTests : SmallSweep
{
    private const string Paused = "paused until its hours begin";

    // Each is at least five hours from UTC. The two rules with summer time have it in opposite halves of the year.
    [Theory]
    [InlineData("JST-9")]
    [InlineData("<+0545>-5:45")]
    [InlineData("AAA-6BBB-12,M3.5.0,M10.5.0/3")]
    [InlineData("AAA-6BBB-12,M10.5.0,M3.5.0/3")]
    [InlineData(":{0}/east")]
    [InlineData("east")]
    public async Task The_hours_are_those_that_date_shows(string zone)
    {
        WriteZone("east", hoursEastOfUtc: 9);
        var variables = $"export TZDIR='{Workspace.Root}' TZ='{zone.Replace("{0}", Workspace.Root, StringComparison.Ordinal)}'";
        var now = Date(variables);
        Assert.InRange((now - DateTime.UtcNow).TotalHours, 5, 13);
        var shell = $"{variables}; {Plainly}";

        var inside = await CommandAsync(shell, "run", "scan.conf", "--hours", HoursAround(now), "--time-limit", "3m");
        using var outside = Start(shell, "serve", "--out", "pool", "--hours", HoursAround(DateTime.UtcNow));

        Assert.DoesNotContain(Paused, inside.Expect(0).Errors);
        await outside.WaitForMessageAsync(Paused);
    }

    [Fact]
    public async Task A_zone_that_changes_is_followed()
    {
        WriteZone("east", hoursEastOfUtc: 9);
        WriteZone("west", hoursEastOfUtc: -7);
        var link = Workspace.PathOf("localtime");
        File.CreateSymbolicLink(link, "west");
        using var process = Start(
            $"export TZ=':{link}'; {Plainly}", "run", "scan.conf", "--hours", HoursAround(DateTime.UtcNow.AddHours(9)));
        await process.WaitForMessageAsync(Paused);

        File.Delete(link);
        File.CreateSymbolicLink(link, "east");

        Assert.Contains("its hours have begun", (await process.ExitAsync()).Expect(0).Errors);
    }

    [Fact]
    public async Task An_unknown_zone_is_refused_with_hours_and_is_otherwise_a_warning()
    {
        const string Shell = $"export TZ=Asia/Tokio; {Plainly}";

        var refused = await CommandAsync(Shell, "run", "scan.conf", "--hours", "0-24");
        var warned = await RunAsync(Shell);

        Assert.Contains("error: --hours needs the local time, and TZ='Asia/Tokio' is no time zone", refused.Expect(2).Errors);
        Assert.Single(Regex.Matches(warned.Expect(0).Errors, "warning: TZ='Asia/Tokio' is no time zone"));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("UTC", true)]
    [InlineData("UTC0", true)]
    [InlineData("EST+5EDT", true)]
    [InlineData("CET-1CEST,M3.5.0,M10.5.0/3", true)]
    [InlineData("<-02>2<-01>,M3.5.0/-1,M10.5.0/0", true)]
    [InlineData("EST5EDT,0/0,J365/25", true)]
    [InlineData("JST", false)]
    [InlineData("+09:00", false)]
    [InlineData("JST-99", false)]
    [InlineData("CET-1CEST,M13.5.0,M10.5.0", false)]
    [InlineData("Asia", false)]
    [InlineData("/etc/passwd", false)]
    public void A_setting_is_usable_if_it_is_a_zone_or_a_whole_rule(string zone, bool isUsable) =>
        Assert.Equal(isUsable, TimeZoneSetting.IsUsable(zone));

    /// <summary>Two hours to either side, with the weekday on which they begin.</summary>
    private static string HoursAround(DateTime time) =>
        FormattableString.Invariant($"{time.AddHours(-2):ddd HH:mm}-{time.AddHours(2):HH:mm}");

    private static DateTime Date(string variables)
    {
        using var date = Process.Start(new ProcessStartInfo("sh", ["-c", $"{variables}; date +%FT%T"])
        {
            RedirectStandardOutput = true,
        });
        return DateTime.Parse(date.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
    }

    /// <summary>A zone file with one offset, in the first version of the format, so that the test needs no tzdata.</summary>
    private void WriteZone(string name, int hoursEastOfUtc)
    {
        using var file = new BinaryWriter(File.Create(Workspace.PathOf(name)));
        file.Write("TZif"u8);
        // The version, the reserved bytes and four counts are 0. Then come one type of time, 4 bytes of names, and the offset.
        file.Write(new byte[32]);
        foreach (var number in (int[])[1, 4, 3600 * hoursEastOfUtc])
            file.Write(System.Net.IPAddress.HostToNetworkOrder(number));
        file.Write("\0\0ZZZ\0"u8);
    }
}

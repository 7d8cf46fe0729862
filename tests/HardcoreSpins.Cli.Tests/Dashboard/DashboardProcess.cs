using System.Text.RegularExpressions;

namespace HardcoreSpins.Cli.Tests;

internal static partial class DashboardProcess
{
    private const string RunIsReady = " models on ";

    /// <summary>The address that a process announced, once its run has begun.</summary>
    public static async Task<string> DashboardUrlAsync(this Hcspins process, string readyAt = RunIsReady)
    {
        await process.WaitForMessageAsync(readyAt);
        return Announcement().Match(process.Errors).Groups[1].Value;
    }

    public static async Task<HttpClient> DashboardClientAsync(this Hcspins process, string readyAt = RunIsReady) =>
        new(new HttpClientHandler { UseProxy = false })
        {
            BaseAddress = new Uri(await process.DashboardUrlAsync(readyAt)),
            Timeout = Hcspins.Patience,
        };

    [GeneratedRegex(@"Dashboard: (\S+)")]
    private static partial Regex Announcement();
}

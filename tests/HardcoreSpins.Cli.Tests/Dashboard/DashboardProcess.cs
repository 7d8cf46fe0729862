using System.Text.RegularExpressions;

namespace HardcoreSpins.Cli.Tests;

internal static partial class DashboardProcess
{
    /// <summary>The address that a process announced, once its run has begun.</summary>
    public static async Task<string> DashboardUrlAsync(this Hcspins process)
    {
        await process.WaitForMessageAsync(" models on ");
        return Announcement().Match(process.Errors).Groups[1].Value;
    }

    public static async Task<HttpClient> DashboardClientAsync(this Hcspins process) =>
        new(new HttpClientHandler { UseProxy = false })
        {
            BaseAddress = new Uri(await process.DashboardUrlAsync()),
            Timeout = Hcspins.Patience,
        };

    [GeneratedRegex(@"Dashboard: (\S+)")]
    private static partial Regex Announcement();
}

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

    [GeneratedRegex(@"Dashboard: (\S+)")]
    private static partial Regex Announcement();
}

using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Reports.Dashboard;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

internal sealed record WorkSettings(
    int Workers, TimeSpan? TimeLimit, DashboardAddress? Dashboard, bool RestartFailed, int Nice, Hours? Hours)
{
    public RunOptions For(string directory, ProgressDisplay display) => new(directory)
    {
        Workers = AddressSpace.RequireRoomFor(Workers),
        RestartFailed = RestartFailed,
        OnEvent = display.Announce,
        Nice = Nice,
        IsWorkingTime = () => Hours?.Include(DateTime.Now.TimeOfDay) ?? true,
    };

    /// <summary>Call this before the node starts, so that a port in use is refused before any work.</summary>
    public async Task<DashboardServer?> ServeDashboardAsync()
    {
        if (Dashboard is null)
            return null;
        var server = await DashboardServer.StartAsync(Dashboard);
        Messages.Progress($"Dashboard: {server.Url}");
        if (!Dashboard.IsLoopback)
            Messages.Warning("the dashboard has no password: anyone who can reach that address can read this run");
        return server;
    }
}

/// <summary>The options that <c>run</c>, <c>join</c> and <c>serve</c> share.</summary>
/// <param name="isStanding">Whether they are for <c>serve</c>.</param>
internal sealed class WorkOptions(bool isStanding = false)
{
    private readonly Option<string> _workers = new("--workers")
    {
        Description = "How many chains to compute at a time. [default: all cores]",
        HelpName = "N",
    };

    private readonly Option<string> _timeLimit = new("--time-limit")
    {
        Description = "Saves and stops after this long, as in 2d12h, 90m or 12:00:00.",
        HelpName = "TIME",
    };

    private readonly Option<string> _nice = new("--nice")
    {
        Description = $"Lowers the workers' priority, from 0 to {Niceness.Lowest}, at which they give way to other programs. "
            + $"[default: {(isStanding ? Niceness.Lowest : 0)}]",
        HelpName = "N",
    };

    private readonly Option<string> _hours = new("--hours")
    {
        Description = "Computes only at these local times, as in 18:00-08:00 or 12:00-13:00,18:00-08:00.",
        HelpName = "FROM-TO",
    };

    private readonly Option<string> _dashboard = new("--dashboard")
    {
        Description = "Serves a live page, on 127.0.0.1 unless a host is given.",
        HelpName = "[HOST:]PORT",
    };

    private readonly Option<bool> _restartFailed = new("--restart-failed")
    {
        Description = "Computes the chains that kept crashing in the last run from their first step. Their bins are kept.",
    };

    public void AddTo(Command command)
    {
        command.Add(_workers);
        command.Add(_timeLimit);
        command.Add(_nice);
        command.Add(_hours);
        command.Add(_dashboard);
        if (!isStanding)
            command.Add(_restartFailed);
    }

    public WorkSettings Read(ParseResult parsed) => new(
        parsed.Scalar(_workers) is { } count
            ? Numbers.Count(count, "workers", 0, RunOptions.MaxWorkers)
            : Environment.ProcessorCount,
        parsed.Scalar(_timeLimit) is { } limit ? TimeLimit.Read(limit) : null,
        parsed.GetValue(_dashboard) is { } address ? DashboardAddress.Parse(address) : null,
        !isStanding && parsed.GetValue(_restartFailed),
        parsed.Scalar(_nice) is { } nice ? Numbers.Count(nice, "nice", 0, Niceness.Lowest) : isStanding ? Niceness.Lowest : 0,
        parsed.Scalar(_hours) is { } hours ? Hours.Read(hours) : null);
}

using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Reports.Dashboard;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>What the <see cref="WorkOptions"/> of one command line say.</summary>
internal sealed record WorkSettings(
    int Workers, TimeSpan? TimeLimit, DashboardAddress? Dashboard, bool RestartFailed, int Nice, Hours? Hours)
{
    public RunOptions For(string directory, ProgressDisplay display)
    {
        AddressSpace.RequireRoomFor(Workers, Nice);
        return new RunOptions(directory)
        {
            Workers = Workers,
            RestartFailed = RestartFailed,
            OnEvent = display.Announce,
            Nice = Nice,
            IsWorkingTime = () => Hours is null || Hours.Include(LocalTime.Now),
        };
    }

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
            + $"[default: {DefaultNice(isStanding)}]",
        HelpName = "N",
    };

    private readonly Option<string> _hours = new("--hours")
    {
        Description = "Computes only at these local times, as in 18:00-08:00 or Mon-Fri@18:00-08:00,Sat-Sun. "
            + "A span past midnight belongs to the day on which it begins.",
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

    public WorkSettings Read(ParseResult parsed)
    {
        var workers = parsed.Scalar(_workers);
        var timeLimit = parsed.Scalar(_timeLimit);
        var dashboard = parsed.GetValue(_dashboard);
        var nice = parsed.Scalar(_nice);
        var hours = parsed.Scalar(_hours);
        var settings = new WorkSettings(
            Workers: workers is null ? Environment.ProcessorCount : Numbers.Count(workers, "workers", 0, RunOptions.MaxWorkers),
            TimeLimit: timeLimit is null ? null : TimeLimit.Read(timeLimit),
            Dashboard: dashboard is null ? null : DashboardAddress.Parse(dashboard),
            RestartFailed: !isStanding && parsed.GetValue(_restartFailed),
            Nice: nice is null ? DefaultNice(isStanding) : Numbers.Count(nice, "nice", 0, Niceness.Lowest),
            Hours: hours is null ? null : Hours.Read(hours));
        CheckTimeZone(hasHours: hours is not null);
        return settings;
    }

    private static int DefaultNice(bool isStanding) => isStanding ? Niceness.Lowest : 0;

    /// <summary>A wrong zone would make the node work at the wrong hours. Without hours, it only shifts the log.</summary>
    private static void CheckTimeZone(bool hasHours)
    {
        if (TimeZoneSetting.Value is not { } zone || TimeZoneSetting.IsUsable(zone))
            return;
        var problem = $"TZ={Place.Quote(zone)} is no time zone that this machine knows";
        const string Advice = "Unset TZ, or give it a name such as Asia/Tokyo or a POSIX rule such as JST-9";
        if (hasHours)
            throw new BadInputException($"--hours needs the local time, and {problem}. {Advice}");
        Messages.Warning($"{problem}, so the times in messages may be UTC. {Advice}");
    }
}

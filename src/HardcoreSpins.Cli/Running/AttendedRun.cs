using System.Diagnostics;
using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Reports;
using HardcoreSpins.Reports.Dashboard;

namespace HardcoreSpins.Cli;

/// <summary>Sees a run through for a user: shows it, stops it when told to, and writes and prints its results.</summary>
internal static class AttendedRun
{
    /// <returns>The exit code.</returns>
    public static async Task<int> RunAsync(
        WorkSettings work, string directory, Func<RunOptions, CancellationToken, Task<SweepRun>> start)
    {
        var clock = Stopwatch.StartNew();
        using var signals = new StopSignals();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(signals.Token);
        using var deadline = new Deadline(work.TimeLimit, stop);
        // Before the run, so that a port in use is refused before any work.
        await using var dashboard = work.Dashboard is null ? null : await ServeAsync(work.Dashboard);

        var display = ProgressDisplay.ForStandardError();
        var options = new RunOptions(directory) { Workers = work.Workers, OnEvent = display.Announce };
        await using var run = await start(options, stop.Token);
        dashboard?.Show(run);
        Messages.Progress(StatusText.Opening(run.Status, directory, work.Workers));
        await display.FollowAsync(run, stop.Token);

        var status = await run.Completion;
        if (status.Results is { } results)
        {
            ResultText.Print(results);
            WriteReport(directory, status, results);
        }
        var reason =
            signals.Token.IsCancellationRequested ? "on request" : stop.IsCancellationRequested ? "at the time limit" : null;
        var exitCode = Conclude(status, directory, reason, Units.Time(clock.Elapsed.TotalSeconds));
        await (dashboard?.LetPagesCatchUpAsync() ?? Task.CompletedTask);
        return exitCode;
    }

    private static async Task<DashboardServer> ServeAsync(DashboardAddress address)
    {
        var server = await DashboardServer.StartAsync(address);
        Messages.Progress($"Dashboard: {server.Url}");
        if (!address.IsLoopback)
            Messages.Warning("the dashboard has no password: anyone who can reach that address can read this run");
        return server;
    }

    private static void WriteReport(string directory, RunStatus status, SweepResults results)
    {
        try
        {
            ReportFiles.Write(directory, results, new Provenance(status.Sweep), status.State == RunState.Complete);
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"cannot write the report: {refused.Message} The bins are safe: try 'hcspins report'", refused);
        }
    }

    /// <param name="reason">Why the run was asked to stop; null if it was not.</param>
    private static int Conclude(RunStatus status, string directory, string? reason, string elapsed)
    {
        foreach (var problem in StatusText.Problems(status))
            Messages.Error(problem);
        if (status.State == RunState.Complete)
        {
            Messages.Progress($"Complete after {elapsed}. The tables, figures and report.html are in {directory}");
            return ExitCode.Complete;
        }
        if (reason is null)
        {
            Messages.Error($"{Units.Count(status.Failures.Count, "chain")} failed. All other results are in {directory}");
            return ExitCode.Failure;
        }
        Messages.Progress(
            $"Stopped {reason} after {elapsed}, with {StatusText.Bins(status)} saved. Run the same command to go on.");
        return ExitCode.Stopped;
    }
}

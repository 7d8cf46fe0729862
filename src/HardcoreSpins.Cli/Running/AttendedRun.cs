using System.Diagnostics;
using HardcoreSpins.Actors;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Sees a run through for a user: shows it, stops it when told to, and writes and prints its results.</summary>
internal static class AttendedRun
{
    private const int ManyPoints = 10_000;

    /// <param name="watched">The sweep file that the run was started with, if any.</param>
    /// <returns>The exit code.</returns>
    public static async Task<int> RunAsync(
        WorkSettings work, string directory, Func<RunOptions, CancellationToken, Task<SweepRun>> start,
        SweepSource? watched = null)
    {
        var clock = Stopwatch.StartNew();
        using var signals = new StopSignals();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(signals.Token);
        using var deadline = new Deadline(work.TimeLimit, stop);

        var (status, unwritten) = await WorkAsync(work, directory, start, watched, stop);
        var reason = deadline.HasPassed ? "at the time limit" : stop.IsCancellationRequested ? "on request" : null;
        // Only now, with every file written and the directory released: a reader may take any time.
        if (status.Results is { } results)
            await ResultStream.Instance.PrintCopyAsync(() => ResultText.Print(results), stop.Token);
        return unwritten is null ? Conclude(status, directory, reason, Units.Time(clock.Elapsed.TotalSeconds)) : throw unwritten;
    }

    /// <returns>The last status, and why the report is missing if it is.</returns>
    private static async Task<(RunStatus Status, IOException? Unwritten)> WorkAsync(
        WorkSettings work, string directory, Func<RunOptions, CancellationToken, Task<SweepRun>> start, SweepSource? watched,
        CancellationTokenSource stop)
    {
        await using var dashboard = await work.ServeDashboardAsync();
        var display = ProgressDisplay.ForStandardError();
        DiskWatch.Attend(new Patience(display.Warn, stop.Token));
        await using var run = await start(work.For(directory, display), stop.Token);
        using var ordered = run.Stopping.Register(stop.Cancel);
        _ = watched is null ? null : SweepFileWatch.WatchAsync(watched, run, run.Warn);
        dashboard?.Show(run);
        Messages.Progress(StatusText.Opening(run.Status, directory, work.Workers));
        await display.FollowAsync(run, stop.Token);

        var status = await run.Completion;
        // The scheduler's tables are dead now, and the report of a huge sweep should take their place.
        if (status.Sweep.Points.Count > ManyPoints)
            GC.Collect();
        var unwritten = WriteReport(run.Store, status);
        // Whatever is said next tells the user where the work is.
        run.Store.RequireInPlace();
        await (dashboard?.LetPagesCatchUpAsync() ?? Task.CompletedTask);
        return (status, unwritten);
    }

    /// <summary>Returns why it could not.</summary>
    public static IOException? WriteReport(RunStore store, RunStatus status)
    {
        if (status.Results is not { } results)
            return null;
        try
        {
            var provenance = new Provenance(StandIns.In(store.Chains, status.Sweep)) { RunVersions = RunVersions.Of(store) };
            ReportFiles.Write(store.Directory, results, provenance, status.State == RunState.Complete);
            return null;
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            var cause = refused.Message.TrimEnd('.', '\n');
            return new IOException($"cannot write the report: {cause}. The bins are safe: try 'hcspins report'", refused);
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

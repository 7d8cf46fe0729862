using System.Diagnostics;
using HardcoreSpins.Actors;

namespace HardcoreSpins.Cli;

/// <summary>Plain dated lines at growing intervals, so that the log of a month stays short.</summary>
internal sealed class LogDisplay : ProgressDisplay
{
    private const double ShortestPauseSeconds = 5;
    private const double LongestPauseSeconds = 1800;

    /// <summary>A pause lasts this share of the time that the run has taken so far.</summary>
    private const double PauseShare = 0.25;

    public override void Announce(RunEvent happened) => Messages.Progress(Describe(happened));

    public override async Task FollowAsync(SweepRun run, CancellationToken stopping)
    {
        var clock = Stopwatch.StartNew();
        TimeSpan Pause() => TimeSpan.FromSeconds(
            Math.Clamp(PauseShare * clock.Elapsed.TotalSeconds, ShortestPauseSeconds, LongestPauseSeconds));

        using var notice = stopping.Register(() => Log("saving and stopping"));
        while (await GoesOnAfterAsync(run, Pause()))
            Log(StatusText.Progress(run.Status));
    }

    private static void Log(string text) => Messages.Progress($"{StatusText.Timestamp(DateTimeOffset.UtcNow)}  {text}");
}

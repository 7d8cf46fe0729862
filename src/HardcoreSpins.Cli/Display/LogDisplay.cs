using System.Diagnostics;
using HardcoreSpins.Actors;

namespace HardcoreSpins.Cli;

/// <summary>Plain dated lines, ever rarer, so that the log of a month stays short.</summary>
internal sealed class LogDisplay : ProgressDisplay
{
    private const double ShortestPauseSeconds = 5;
    private const double LongestPauseSeconds = 1800;

    public override void Announce(RunEvent happened) => Messages.Progress(Describe(happened));

    public override async Task FollowAsync(SweepRun run, CancellationToken stopping)
    {
        var clock = Stopwatch.StartNew();
        TimeSpan Pause() =>
            TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 4, ShortestPauseSeconds, LongestPauseSeconds));

        using var notice = stopping.Register(() => Log("saving and stopping"));
        while (await GoesOnAfterAsync(run, Pause()))
            Log(StatusText.Progress(run.Status));
    }

    private static void Log(string text) => Messages.Progress($"{StatusText.Timestamp(DateTimeOffset.UtcNow)}  {text}");
}

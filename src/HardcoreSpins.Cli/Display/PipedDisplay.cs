using HardcoreSpins.Actors;

namespace HardcoreSpins.Cli;

/// <summary>Frequent lines for a program that draws the progress itself, as the Python package does.</summary>
internal sealed class PipedDisplay : ProgressDisplay
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    public static bool IsWanted => Environment.GetEnvironmentVariable("HCSPINS_PROGRESS") == "piped";

    /// <param name="fraction">The share of the work that is done.</param>
    public static void Report(double fraction, string text) =>
        Messages.Progress(FormattableString.Invariant($"progress: {fraction:F4} {text}"));

    public override void Announce(RunEvent happened) => Messages.Progress(LabelOf(happened) + happened.Text);

    public override async Task FollowAsync(SweepRun run, CancellationToken stopping)
    {
        do
        {
            var status = run.Status;
            Report(status.Fraction, stopping.IsCancellationRequested ? "saving and stopping" : StatusText.Progress(status));
        }
        while (await GoesOnAfterAsync(run, Pause));
        Report(run.Status.Fraction, StatusText.Progress(run.Status));
    }
}

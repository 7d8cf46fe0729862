using HardcoreSpins.Actors;

namespace HardcoreSpins.Cli;

/// <summary>Shows a run on standard error while it goes on.</summary>
internal abstract class ProgressDisplay
{
    public static ProgressDisplay ForStandardError()
    {
        if (PipedDisplay.IsWanted)
            return new PipedDisplay();
        var isTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return isTerminal ? new TerminalDisplay() : new LogDisplay();
    }

    /// <summary>Tells the user of an event. Any thread may call it.</summary>
    public abstract void Announce(RunEvent happened);

    public void Warn(string text) => Announce(new(DateTimeOffset.UtcNow, Severity.Warning, text));

    /// <summary>Returns when the run has ended, whichever way.</summary>
    public abstract Task FollowAsync(SweepRun run, CancellationToken stopping);

    protected static string Describe(RunEvent happened) =>
        $"{StatusText.Timestamp(happened.Time)}  {LabelOf(happened)}{happened.Text}";

    protected static string LabelOf(RunEvent happened) => happened.Severity switch
    {
        Severity.Error => "error: ",
        Severity.Warning => "warning: ",
        _ => "",
    };

    /// <summary>Waits for the pause or the end of the run, and says whether the run is still going.</summary>
    protected static async Task<bool> GoesOnAfterAsync(SweepRun run, TimeSpan pause) =>
        await Task.WhenAny(run.Completion, Task.Delay(pause)) != run.Completion;
}

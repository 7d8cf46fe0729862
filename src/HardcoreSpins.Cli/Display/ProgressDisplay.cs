using HardcoreSpins.Actors;

namespace HardcoreSpins.Cli;

/// <summary>Shows a run on standard error while it goes on.</summary>
internal abstract class ProgressDisplay
{
    public static ProgressDisplay ForStandardError() =>
        Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb"
            ? new LogDisplay()
            : new TerminalDisplay();

    /// <summary>Tells the user of an event. Any thread may call it.</summary>
    public abstract void Announce(RunEvent happened);

    public void Warn(string text) => Announce(new(DateTimeOffset.UtcNow, Severity.Warning, text));

    /// <summary>Returns when the run has ended, whichever way.</summary>
    public abstract Task FollowAsync(SweepRun run, CancellationToken stopping);

    protected static string Describe(RunEvent happened)
    {
        var label = happened.Severity switch
        {
            Severity.Error => "error: ",
            Severity.Warning => "warning: ",
            _ => "",
        };
        return $"{StatusText.Timestamp(happened.Time)}  {label}{happened.Text}";
    }

    /// <summary>Waits for the pause or the end of the run, and says whether the run is still going.</summary>
    protected static async Task<bool> GoesOnAfterAsync(SweepRun run, TimeSpan pause) =>
        await Task.WhenAny(run.Completion, Task.Delay(pause)) != run.Completion;
}

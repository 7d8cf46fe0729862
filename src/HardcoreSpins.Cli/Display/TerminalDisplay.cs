using HardcoreSpins.Actors;
using Spectre.Console;

namespace HardcoreSpins.Cli;

/// <summary>Progress bars and live estimates that redraw in place. Events scroll away above them.</summary>
internal sealed class TerminalDisplay : ProgressDisplay
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly IAnsiConsole _console = AnsiConsole.Create(new AnsiConsoleSettings
    {
        Out = new AnsiConsoleOutput(Console.Error),
        Ansi = AnsiSupport.Yes,
        Interactive = InteractionSupport.Yes,
    });

    public override void Announce(RunEvent happened)
    {
        var colour = happened.Severity switch
        {
            Severity.Error => Color.Red,
            Severity.Warning => Color.Olive,
            _ => Color.Default,
        };
        _console.Write(new Text(Messages.Printable(Describe(happened)) + "\n", colour));
    }

    public override Task FollowAsync(SweepRun run, CancellationToken stopping) =>
        _console.Live(Text.Empty).AutoClear(true).StartAsync(async live =>
        {
            // A kill must not leave the shell without its cursor.
            _console.Cursor.Show();
            var screen = new ProgressScreen();
            do
            {
                var window = _console.Profile;
                live.UpdateTarget(screen.Draw(run.Status, stopping.IsCancellationRequested, window.Width, window.Height));
            }
            while (await GoesOnAfterAsync(run, Pause));
        });
}

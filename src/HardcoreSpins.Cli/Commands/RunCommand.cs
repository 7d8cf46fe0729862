using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class RunCommand
{
    public static Command Create()
    {
        var sweepArguments =
            new SweepArguments("The sweep file; or a run directory, to go on with the sweep that it has stored.");
        var output = new Option<string>("--out") { Description = "The run directory. [default: runs/NAME]", HelpName = "DIR" };
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Lists the points with an estimate of time and disk, and runs nothing.",
        };
        var command = new Command("run", "Starts, resumes or extends a sweep.") { output, dryRun };
        sweepArguments.AddTo(command);
        var workOptions = new WorkOptions();
        var clusterArguments = new ClusterArguments();
        workOptions.AddTo(command);
        clusterArguments.AddTo(command);

        command.SetAction(async (parsed, _) =>
        {
            var work = workOptions.Read(parsed);
            var cluster = clusterArguments.Read(parsed);
            var fileOrRun = sweepArguments.FileOf(parsed);
            var (sweep, defaultDirectory) = Read(fileOrRun, sweepArguments.OverridesOf(parsed), parsed.GetValue(output));
            foreach (var warning in sweep.Warnings)
                Messages.Warning(warning);
            var directory = parsed.GetValue(output) ?? defaultDirectory;
            OutputDirectory.CheckForRun(directory);
            if (parsed.GetValue(dryRun))
            {
                DryRun.Print(sweep, directory, work.Workers);
                MentionChanges(sweep, directory);
                return ExitCode.Complete;
            }
            return await AttendedRun.RunAsync(work, directory, Start, watched: File.Exists(fileOrRun) ? sweep.Source : null);

            Task<SweepRun> Start(RunOptions options, CancellationToken stop) =>
                SweepRun.StartAsync(sweep, options with { Cluster = cluster }, stop);
        });
        return command;
    }

    /// <param name="output">The run directory, if the user has chosen one.</param>
    /// <returns>The sweep, and where it runs unless told otherwise.</returns>
    public static (Sweep Sweep, string Directory) Read(string given, string[] overrides, string? output = null)
    {
        var directory = given == "" || File.Exists(given) ? given : RunDirectory.Find(given);
        if (!Directory.Exists(directory))
        {
            var sweep = SweepFile.Read(given, overrides, name => output ?? RunDirectory.DefaultFor(name));
            return (sweep, RunDirectory.DefaultFor(sweep.Name));
        }
        if (!RunStore.Exists(directory))
            throw new BadInputException($"{directory} is a directory without a run: give a sweep file or a run's directory");

        using var store = RunStore.OpenReadOnly(directory);
        var source = store.Sweep.Source;
        // Repeating a command resumes the run, so its --set options are not stored a second time.
        var areStoredAlready = source.Overrides.TakeLast(overrides.Length).SequenceEqual(overrides);
        if (areStoredAlready)
            return (store.Sweep, directory);
        return (SweepFile.Parse(source with { Overrides = [.. source.Overrides, .. overrides] }), directory);
    }

    private static void MentionChanges(Sweep sweep, string directory)
    {
        using var store = RunStore.Exists(directory) ? RunStore.OpenReadOnly(directory) : null;
        if (store is not null && SweepChanges.Of(store, sweep) is { } changes)
            Messages.Progress((changes.Shrinks ? "warning: " : "") + changes);
    }
}

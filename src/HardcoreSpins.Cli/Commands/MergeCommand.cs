using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class MergeCommand
{
    public static Command Create()
    {
        var sources = new RunArgument<string[]>
        {
            Description = "Run directories of one sweep. They are only read.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--out")
        {
            Description = "A new directory, or another copy to add to.",
            HelpName = "DIR",
            Required = true,
        };
        var anyName = new Option<bool>("--any-name") { Description = "Accepts copies whose sweeps have different names." };
        var file = new Option<string>("--sweep")
        {
            Description = "The sweep file, to rescue a run that has lost its record of it.",
            HelpName = "SWEEP.conf",
        };
        var overrides = new Option<string[]>("--set")
        {
            Description = "With --sweep: a setting that the run was given. May be repeated.",
            HelpName = "KEY=VALUE",
        };
        var command = new Command("merge", "Joins copies of a run that worked apart, or rescues a damaged one.")
        {
            sources, output, anyName, file, overrides,
        };
        command.SetAction(parsed =>
        {
            var target = parsed.GetRequiredValue(output);
            var settings = parsed.GetValue(overrides) ?? [];
            var sweep = parsed.GetValue(file) is { } path ? SweepFile.Read(path, settings) : null;
            if (sweep is null && settings.Length > 0)
                throw new BadInputException($"{overrides.Name} needs {file.Name}. To change a sweep, run it again");
            var options = new MergeOptions(sweep, parsed.GetValue(anyName), Messages.Progress);
            return Merge(parsed.GetRequiredValue(sources), target, options);
        });
        return command;
    }

    private static int Merge(string[] sources, string target, MergeOptions options)
    {
        OutputDirectory.CheckForRun(target);
        var outcome = RunMerge.Merge(sources, target, options);
        var status = RunStatus.Read(target);
        ResultTables.Write(target, status.Results!);

        foreach (var damage in outcome.Damage.Distinct())
            Messages.Warning(damage);
        foreach (var chain in outcome.Mismatches)
        {
            Messages.Error($"MISMATCH: the bins of {chain} differ from another copy's. "
                + "A machine is faulty or ran a different build. All copies were left out");
        }
        Console.WriteLine(Messages.Printable($"{target} holds {StatusText.Bins(status)}."));
        if (status.State != RunState.Complete)
            Messages.Progress($"Run the sweep with --out {target} to compute the rest.");
        return outcome.Mismatches.Count == 0 ? ExitCode.Complete : ExitCode.Failure;
    }
}

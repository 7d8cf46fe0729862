using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class MergeCommand
{
    public static Command Create()
    {
        var sources = new Argument<string[]>("DIR")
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
        var command = new Command("merge", "Joins copies of a run that worked apart.") { sources, output };
        command.SetAction(parsed =>
        {
            var target = parsed.GetRequiredValue(output);
            var outcome = RunMerge.Merge(parsed.GetRequiredValue(sources), target);
            var status = RunStatus.Read(target);
            ResultTables.Write(target, status.Results!);

            foreach (var damage in outcome.Damage.Distinct())
                Messages.Warning(damage);
            foreach (var chain in outcome.Mismatches)
                Messages.Error($"MISMATCH: the bins of {chain} differ from another copy's. "
                    + "A machine is faulty or ran a different build. All copies were left out");
            Console.WriteLine(Messages.Printable($"{target} holds {StatusText.Bins(status)}."));
            if (status.State != RunState.Complete)
                Messages.Progress($"Run the sweep with --out {target} to compute the rest.");
            return outcome.Mismatches.Count == 0 ? ExitCode.Complete : ExitCode.Failure;
        });
        return command;
    }
}

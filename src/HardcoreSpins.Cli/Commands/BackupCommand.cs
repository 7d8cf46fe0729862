using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class BackupCommand
{
    public static Command Create()
    {
        var directory = new RunArgument<string> { Description = $"{RunDirectory.Help} The run may be going." };
        var output = new Option<string>("--out")
        {
            Description = "A new directory, or an earlier backup to replace.",
            HelpName = "DIR",
            Required = true,
        };
        var command = new Command("backup", "Makes a consistent, verified copy of a run.") { directory, output };
        command.SetAction(parsed =>
            BackUp(source: RunDirectory.Find(parsed.GetRequiredValue(directory)), target: parsed.GetRequiredValue(output)));
        return command;
    }

    private static int BackUp(string source, string target)
    {
        OutputDirectory.CheckForRun(target);
        if (Directory.Exists(target) && RunDirectory.HoldsRun(source) && OutputDirectory.AreSame(source, target))
            throw new BadInputException($"a backup of {source} needs another directory than {target} itself");

        Signals.Ending += () => RunBackup.DiscardDraft(target);
        var verdict = RunBackup.Write(source, target);
        if (verdict.Damage.Count > 0)
        {
            Messages.Progress($"No backup was made, and {target} holds what it held before.");
            return VerifyCommand.ListDamage(source, verdict);
        }
        ResultTables.Write(target, RunStatus.Read(target).Results!);
        Console.WriteLine(Messages.Printable($"{target} is a verified copy of {source}: {VerifyCommand.Contents(verdict)}."));
        return ExitCode.Complete;
    }
}

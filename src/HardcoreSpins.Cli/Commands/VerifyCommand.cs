using System.CommandLine;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class VerifyCommand
{
    public static Command Create()
    {
        var directory = new RunArgument<string> { Description = RunDirectory.Help };
        var command = new Command("verify", "Reads and checks everything that a run has stored.") { directory };
        command.SetAction(parsed =>
        {
            var run = RunDirectory.Find(parsed.GetRequiredValue(directory));
            var verdict = RunVerifier.Verify(run);
            if (verdict.Damage.Count > 0)
                return ListDamage(run, verdict);
            Console.WriteLine(Messages.Printable($"{run} is whole: {Contents(verdict)}."));
            return ExitCode.Complete;
        });
        return command;
    }

    public static string Contents(Verdict verdict) => $"{Units.Count(verdict.Bins, "bin")} and "
        + $"{Units.Count(verdict.Checkpoints, "checkpoint")} of {Units.Count(verdict.Chains, "chain")}";

    /// <returns>The exit code.</returns>
    public static int ListDamage(string run, Verdict verdict)
    {
        var file = Path.Combine(run, RunStore.FileName);
        foreach (var damage in verdict.Damage)
            Console.WriteLine(Messages.Printable($"{file}: {damage}"));
        Messages.Error(StoreException.Damaged(file, $"the check found {Units.Count(verdict.Damage.Count, "fault")}").Message);
        return ExitCode.Failure;
    }
}

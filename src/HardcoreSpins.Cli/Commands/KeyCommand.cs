using System.CommandLine;
using HardcoreSpins.Actors;

namespace HardcoreSpins.Cli;

internal static class KeyCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "Where to write it. An existing file is never replaced." };
        var command = new Command("key", "Writes a new cluster key.") { file };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            // A file that exists is refused anyway. But a run would replace a key that has the name of one of its files.
            if (!string.IsNullOrWhiteSpace(path) && !Path.Exists(path))
                OutputFile.RefuseNamesOfRuns(path, command.Name);
            Console.WriteLine($"SHA-256 {ClusterKey.Create(path).Fingerprint}");
            Messages.Progress(
                $"Wrote {path}. Copy it to every node with 'scp -p', and keep it secret: whoever has it can join the cluster.");
            return ExitCode.Complete;
        });
        return command;
    }
}

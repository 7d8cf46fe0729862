using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Reports.Dashboard;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class StatusCommand
{
    public static Command Create()
    {
        var directory = new Argument<string>("DIR") { Description = RunDirectory.Help };
        var json = new Option<bool>("--json") { Description = "Prints JSON, for scripts." };
        var command = new Command("status", "Shows a run's progress and current estimates, whether it is running or not.")
        {
            directory,
            json,
        };
        command.SetAction(parsed =>
        {
            var path = RunDirectory.Find(parsed.GetRequiredValue(directory));
            var status = RunStatus.Read(path);
            if (parsed.GetValue(json))
                Console.WriteLine(StatusJson.WithTables(status, Versions(path)));
            else
                Print(status);
            return ExitCode.Complete;
        });
        return command;
    }

    private static IReadOnlyList<string> Versions(string directory)
    {
        using var store = RunStore.OpenReadOnly(directory);
        return RunVersions.Of(store);
    }

    private static void Print(RunStatus status)
    {
        foreach (var line in StatusText.Overview(status))
            Console.WriteLine(Messages.Printable(line));
        if (status.Results is { } results)
            ResultText.Print(results);
    }
}

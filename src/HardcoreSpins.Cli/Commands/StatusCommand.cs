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
        var command =
            new Command("status", "Shows a run's progress and estimates, or a pool's queue, whether it is running or not.")
        {
            directory,
            json,
        };
        command.SetAction(parsed =>
        {
            var path = RunDirectory.Find(parsed.GetRequiredValue(directory));
            if (PoolHome.IsPool(path))
                Print(PoolHome.ReadStatus(path), path, parsed.GetValue(json));
            else if (parsed.GetValue(json))
                Console.WriteLine(StatusJson.WithTables(RunStatus.Read(path), Versions(path)));
            else
                Print(RunStatus.Read(path));
            return ExitCode.Complete;
        });
        return command;
    }

    private static IReadOnlyList<string> Versions(string directory)
    {
        using var store = RunStore.OpenReadOnly(directory);
        return RunVersions.Of(store);
    }

    private static void Print(PoolStatus status, string directory, bool asJson)
    {
        foreach (var line in asJson
            ? [Json.Indented(StatusJson.Of(status))]
            : StatusText.Overview(status, directory).Select(Messages.Printable))
            Console.WriteLine(line);
    }

    private static void Print(RunStatus status)
    {
        foreach (var line in StatusText.Overview(status))
            Console.WriteLine(Messages.Printable(line));
        if (status.Results is { } results)
            ResultText.Print(results);
    }
}

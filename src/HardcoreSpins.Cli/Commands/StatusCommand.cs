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
            if (PoolDirectory.IsPool(path))
                Print(PoolDirectory.ReadStatus(path), path, parsed.GetValue(json));
            else if (parsed.GetValue(json))
                Console.WriteLine(StatusJson.WithTables(RunStatus.Read(path), Versions(path), QueueState(path)));
            else
                Print(RunStatus.Read(path), QueueState(path));
            return ExitCode.Complete;
        });
        return command;
    }

    /// <summary>Null unless it is a pool's sweep, and no plain run is using its directory.</summary>
    private static SweepState? QueueState(string directory)
    {
        try
        {
            return PoolDirectory.SweepIn(directory) is { } sweep && !new Mailbox(directory).IsOpen ? sweep.State : null;
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            // A damaged queue must not hide a sweep that is whole.
            return null;
        }
    }

    private static IReadOnlyList<string> Versions(string directory)
    {
        using var store = RunStore.OpenReadOnly(directory);
        return RunVersions.Of(store);
    }

    private static void Print(PoolStatus status, string directory, bool asJson)
    {
        if (asJson)
        {
            Console.WriteLine(Json.Indented(StatusJson.Of(status)));
            return;
        }
        foreach (var line in StatusText.Overview(status, directory))
            Console.WriteLine(Messages.Printable(line));
    }

    private static void Print(RunStatus status, SweepState? inQueue)
    {
        foreach (var line in StatusText.Overview(status, inQueue))
            Console.WriteLine(Messages.Printable(line));
        if (status.Results is { } results)
            ResultText.Print(results);
    }
}

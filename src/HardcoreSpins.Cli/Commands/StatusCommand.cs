using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Reports.Dashboard;

namespace HardcoreSpins.Cli;

internal static class StatusCommand
{
    public static Command Create()
    {
        var directory = new Argument<string>("DIR") { Description = "The run directory." };
        var json = new Option<bool>("--json") { Description = "Prints JSON, for scripts." };
        var command = new Command("status", "Shows a run's progress and current estimates, whether it is running or not.")
        {
            directory,
            json,
        };
        command.SetAction(parsed =>
        {
            var status = RunStatus.Read(parsed.GetRequiredValue(directory));
            if (parsed.GetValue(json))
                Console.WriteLine(StatusJson.WithTables(status));
            else
                Print(status);
            return ExitCode.Complete;
        });
        return command;
    }

    private static void Print(RunStatus status)
    {
        foreach (var line in StatusText.Overview(status))
            Console.WriteLine(Messages.Printable(line));
        if (status.Results is { } results)
            ResultText.Print(results);
    }
}

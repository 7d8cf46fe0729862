using System.CommandLine;
using HardcoreSpins.Analysis;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class ReportCommand
{
    public static Command Create()
    {
        var command =
            new Command("report", "Analyses a run's stored bins again, and writes its tables, figures and report.html.");
        var analysis = new AnalysisOptions(command);
        var output = new Option<string>("--out")
        {
            Description = "Where to write them. [default: the run directory]",
            HelpName = "DIR",
        };
        command.Add(output);
        command.SetAction(parsed =>
        {
            using var store = analysis.OpenStore(parsed);
            var directory = parsed.GetValue(output) ?? store.Directory;
            if (string.IsNullOrWhiteSpace(directory) || File.Exists(directory))
                throw new BadInputException($"{output.Name} needs the name of a directory, and '{directory}' is none");

            var run = analysis.Analyse(parsed, store);
            ResultTables.Write(directory, run.Results);
            ReportFiles.Write(directory, run.Results, run.Provenance, run.IsComplete);
            ResultText.Print(run.Results);
            if (!run.IsComplete)
                Messages.Warning("the run is not complete, so these numbers will change");
            if (store.IsRunning && parsed.GetValue(output) is null)
                Messages.Warning(
                    $"the run is going on, and will replace these tables with its own. Use {output.Name} to keep them");
            Messages.Progress($"The tables, figures and {ReportFiles.PageName} are in {directory}");
            return ExitCode.Complete;
        });
        return command;
    }
}

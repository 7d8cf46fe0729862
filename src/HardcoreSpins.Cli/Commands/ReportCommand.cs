using System.CommandLine;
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
        command.SetAction(async (parsed, _) =>
        {
            using var store = analysis.OpenStore(parsed);
            var directory = parsed.GetValue(output) ?? store.Directory;
            if (string.IsNullOrWhiteSpace(directory) || File.Exists(directory))
                throw new BadInputException($"{output.Name} needs the name of a directory, and '{directory}' is none");

            var run = analysis.Analyse(parsed, store);
            var isInPlace = Directories.AreSame(directory, store.Directory);
            Write(directory, run, isInPlace ? $"Use {output.Name} to write elsewhere" : $"Choose another {output.Name}");
            await ResultStream.Instance.PrintCopyAsync(() => ResultText.Print(run.Results), CancellationToken.None);
            if (isInPlace && analysis.Departures(parsed) is { } departures)
            {
                Messages.Warning($"the run's own tables and report were replaced by those with {departures}. "
                    + $"'hcspins report {directory}' brings them back, and {output.Name} keeps both");
            }
            if (!run.IsComplete)
                Messages.Warning("the run is not complete, so these numbers will change");
            if (store.IsRunning && isInPlace)
                Messages.Warning(
                    $"the run is going on, and will replace these tables with its own. Use {output.Name} to keep them");
            Messages.Progress($"The tables, figures and {ReportFiles.PageName} are in {directory}");
            return ExitCode.Complete;
        });
        return command;
    }

    private static void Write(string directory, RunAnalysis run, string advice)
    {
        try
        {
            ReportFiles.WriteTables(directory, run.Results, run.Provenance);
            ReportFiles.Write(directory, run.Results, run.Provenance, run.IsComplete);
        }
        catch (Exception refused) when (refused is (IOException and not StoreException) or UnauthorizedAccessException)
        {
            throw new IOException($"cannot write in {directory}: {refused.Message.TrimEnd('.', '\n')}. {advice}", refused);
        }
    }
}

using System.CommandLine;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

internal static class ExportCommand
{
    private const string StandardOutput = "-";

    public static Command Create()
    {
        var format = new Option<string>("--format")
        {
            Description = "The results.json of Carlo.jl, every table and bin as HDF5, or the raw bins as CSV.",
            HelpName = "carlo|hdf5|bins",
            Required = true,
        };
        var output = new Option<string>("--out")
        {
            Description = "The file to write, or - for standard output.",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command("export", "Writes a run's results or bins for other tools.") { format, output };
        var analysis = new AnalysisOptions(command);
        command.SetAction(parsed =>
        {
            var chosen = Values.Choice<ExportFormat>(parsed.Scalar(format)!, "the format");
            var file = parsed.GetRequiredValue(output) is not StandardOutput and var path
                ? OutputFile.Checked(path, output.Name)
                : null;
            if (file is null && chosen == ExportFormat.Hdf5)
                throw new BadInputException($"{output.Name}: HDF5 cannot go to standard output, so it needs the name of a file");

            using var store = analysis.OpenStore(parsed);
            var run = analysis.Analyse(parsed, store);
            if (file is null)
            {
                using var stream = StandardStream.Output();
                Exports.Write(stream, chosen, run);
            }
            else
            {
                Exports.Write(file, chosen, run);
                Messages.Progress($"Wrote {file}");
            }
            if (!run.IsComplete)
                Messages.Warning("the run is not complete, so this export holds only the bins so far");
            return ExitCode.Complete;
        });
        return command;
    }
}

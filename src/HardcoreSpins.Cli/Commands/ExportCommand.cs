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
            Description = "The results.json of Carlo.jl, every table and bin as HDF5, the raw bins as CSV, "
                + "each chain's last configuration as HDF5, or the key to the bins' columns as CSV.",
            HelpName = "carlo|hdf5|bins|spins|slots",
            Required = true,
        };
        var output = new Option<string>("--out")
        {
            Description = "The file to write, or - for standard output.",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command("export", "Writes a run's results, bins or spins for other tools.") { format, output };
        var analysis = new AnalysisOptions(command);
        command.SetAction(parsed =>
        {
            var chosen = Values.Choice<ExportFormat>(parsed.Scalar(format)!, "the format");
            var path = parsed.GetRequiredValue(output);
            var file = path == StandardOutput ? null : OutputFile.Checked(path, output.Name);
            var isHdf5 = chosen is ExportFormat.Hdf5 or ExportFormat.Spins;
            if (file is null && isHdf5)
                throw new BadInputException($"{output.Name}: HDF5 cannot go to standard output, so it needs the name of a file");

            // The spins need a snapshot: a run that is going replaces its checkpoints, but only adds to its bins.
            var isSpins = chosen == ExportFormat.Spins;
            using var store =
                isSpins ? RunStore.OpenSnapshot(analysis.DirectoryOf(parsed), damaged: null) : analysis.OpenStore(parsed);
            if (file is not null)
                OutputFile.RefuseFilesOf(store, file, output.Name);
            var run = analysis.Analyse(parsed, store);
            if (file is null)
            {
                using var stream = StandardStream.Output();
                Exports.Write(stream, chosen, run);
            }
            else
            {
                Exports.Write(file, chosen, run, isSpins ? store : null);
                Messages.Progress($"Wrote {file}");
            }
            var missing = isSpins ? SpinsExport.Missing(run, store) : 0;
            if (missing > 0)
                Messages.Warning($"this export leaves out {Units.Count(missing, "chain")} without a checkpoint");
            if (!isSpins && !run.IsComplete)
                Messages.Warning("the run is not complete, so this export holds only the bins so far");
            return ExitCode.Complete;
        });
        return command;
    }
}

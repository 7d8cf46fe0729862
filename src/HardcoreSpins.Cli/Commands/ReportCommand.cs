using System.CommandLine;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

internal sealed class ReportCommand
{
    private const int MostPointsNamed = 5;

    private readonly Option<string> _output = new("--out")
    {
        Description = "Where to write them. Pooled runs need it. [default: the run directory]",
        HelpName = "DIR",
    };

    private readonly Option<string> _figures = new("--figures")
    {
        Description = "With pdf, each figure is a PDF file as well as an SVG file. [default: svg]",
        HelpName = "svg|pdf",
    };

    private readonly AnalysisOptions _analysis;

    private ReportCommand(Command command)
    {
        _analysis = new AnalysisOptions(command, poolsRuns: true);
        command.Add(_output);
        command.Add(_figures);
    }

    public static Command Create()
    {
        var command =
            new Command("report", "Analyses a run's stored bins again, and writes its tables, figures and report.html.");
        var report = new ReportCommand(command);
        command.SetAction((parsed, _) => report.RunAsync(parsed));
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        var format =
            parsed.Scalar(_figures) is { } chosen ? Values.Choice<FigureFormat>(chosen, "the format") : FigureFormat.Svg;
        List<RunStore> stores = [];
        try
        {
            for (var n = 0; n < _analysis.RunCount(parsed); n++)
                stores.Add(_analysis.OpenStore(parsed, n));
            await ReportAsync(parsed, stores, format);
            return ExitCode.Complete;
        }
        finally
        {
            stores.ForEach(store => store.Dispose());
        }
    }

    private async Task ReportAsync(ParseResult parsed, List<RunStore> stores, FigureFormat format)
    {
        var directory = Destination(parsed.GetValue(_output), stores);
        var report = stores is [var only]
            ? _analysis.Analyse(parsed, only).Report
            : PooledRuns.Of(stores.Select(store => (store.Directory, _analysis.Analyse(parsed, store))));
        var isInPlace = Directories.AreSame(directory, stores[0].Directory);
        Write(directory, report, format, isInPlace ? $"Use {_output.Name} to write elsewhere" : $"Choose another {_output.Name}");
        await ResultStream.Instance.PrintCopyAsync(() => ResultText.Print(report.Results), CancellationToken.None);

        if (report.Provenance.IsPooled)
            TellOfPool(report.Provenance);
        if (isInPlace && _analysis.Departures(parsed) is { } departures)
        {
            Messages.Warning($"the run's own tables and report were replaced by those with {departures}. "
                + $"'hcspins report {directory}' brings them back, and {_output.Name} keeps both");
        }
        if (!isInPlace && RunDirectory.HoldsRun(directory))
        {
            Messages.Warning($"{directory} holds another run, whose tables and report were replaced by those of "
                + $"{stores[0].Directory}. 'hcspins report {directory}' brings them back");
        }
        if (!report.IsComplete)
            Messages.Warning($"{(stores.Count > 1 ? "a" : "the")} run is not complete, so these numbers will change");
        if (isInPlace && stores[0].IsRunning)
            Messages.Warning($"the run is going on, and will replace these tables with its own. Use {_output.Name} to keep them");
        Messages.Progress($"The tables, figures and {ReportFiles.PageName} are in {directory}");
    }

    private string Destination(string? given, List<RunStore> stores)
    {
        if (stores.Count > 1 && (given is null || RunDirectory.HoldsRun(given)))
        {
            throw new BadInputException(
                $"pooled runs need {_output.Name} with a directory that holds no run, or their tables would pass for that run's");
        }
        var directory = given ?? stores[0].Directory;
        return string.IsNullOrWhiteSpace(directory) || File.Exists(directory)
            ? throw new BadInputException($"{_output.Name} needs the name of a directory, and '{directory}' is none")
            : directory;
    }

    private static void TellOfPool(Provenance provenance)
    {
        Messages.Progress(
            $"Pooled the seeds {string.Join(", ", provenance.Seeds)}. Points in common: {provenance.Sweep.Points.Count}");
        if (provenance.LeftOut is { Count: > 0 and var count } points)
        {
            Messages.Warning($"left out, since not every run has them: {string.Join("; ", points.Take(MostPointsNamed))}"
                + (count > MostPointsNamed ? $"; and {count - MostPointsNamed} more, which {ReportFiles.PageName} lists" : ""));
        }
    }

    private static void Write(string directory, Report report, FigureFormat format, string advice)
    {
        try
        {
            ReportFiles.WriteTables(directory, report.Results, report.Provenance);
            ReportFiles.Write(directory, report.Results, report.Provenance, report.IsComplete, format);
        }
        catch (Exception refused) when (refused is (IOException and not StoreException) or UnauthorizedAccessException)
        {
            throw new IOException($"cannot write in {directory}: {refused.Message.TrimEnd('.', '\n')}. {advice}", refused);
        }
    }
}

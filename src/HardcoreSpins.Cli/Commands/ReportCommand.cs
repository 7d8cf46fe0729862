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
            for (var run = 0; run < _analysis.RunCount(parsed); run++)
                stores.Add(_analysis.OpenStore(parsed, run));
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
        var isInPlace = OutputDirectory.AreSame(directory, stores[0].Directory);
        Write(directory, report, format, isInPlace ? $"Use {_output.Name} to write elsewhere" : $"Choose another {_output.Name}");
        await ResultStream.Instance.PrintCopyAsync(() => ResultText.Print(report.Results), CancellationToken.None);

        if (report.Provenance.IsPooled)
            DescribePooling(report.Provenance);
        if (isInPlace && _analysis.Departures(parsed) is { } departures)
        {
            Messages.Warning($"the run's own tables and report were replaced by those with {departures}. "
                + $"'hcspins report {directory}' brings them back, and {_output.Name} keeps both");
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
        if (string.IsNullOrWhiteSpace(directory) || File.Exists(directory))
            throw new BadInputException($"{_output.Name} needs the name of a directory, and '{directory}' is none");
        OutputDirectory.CheckForResults(directory);
        if (HoldsAnotherRun(directory, stores[0]))
        {
            throw new BadInputException($"{directory} holds another run, whose tables and report must not be overwritten by "
                + $"those of {stores[0].Directory}. Choose another {_output.Name}");
        }
        return directory;
    }

    /// <summary>A backup of the run, or another node's copy of it, is the same run.</summary>
    private static bool HoldsAnotherRun(string directory, RunStore reported)
    {
        if (!RunDirectory.HoldsRun(directory) || OutputDirectory.AreSame(directory, reported.Directory))
            return false;
        using var held = RunStore.OpenReadOnly(directory);
        return held.Record?.Name != reported.Record!.Name || held.ConflictWith(reported.Record) is not null;
    }

    private static void DescribePooling(Provenance provenance)
    {
        Messages.Progress(
            $"Pooled the seeds {string.Join(", ", provenance.Seeds)}. Points in common: {provenance.Sweep.Points.Count}");
        if (provenance.LeftOut is not { Count: > 0 } leftOut)
            return;
        var unnamed = leftOut.Count - MostPointsNamed;
        var rest = unnamed > 0 ? $"; and {unnamed} more, which {ReportFiles.PageName} lists" : "";
        Messages.Warning($"left out, since not every run has them: {string.Join("; ", leftOut.Take(MostPointsNamed))}{rest}");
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

using System.CommandLine;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>What <c>report</c> and <c>export</c> share: which run to read, and how to analyse it.</summary>
internal sealed class AnalysisOptions
{
    private readonly Argument<string> _directory = new("DIR") { Description = RunDirectory.Help };

    private readonly Option<string[]> _settings = new("--set")
    {
        Description = "Changes a fit setting, as in fit.min-size=32. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    private readonly Option<string> _dropBins = new("--drop-bins")
    {
        Description = "Leaves out this many bins at the start of every chain, as further thermalization.",
        HelpName = "N",
    };

    public AnalysisOptions(Command command)
    {
        command.Add(_directory);
        command.Add(_settings);
        command.Add(_dropBins);
    }

    public RunStore OpenStore(ParseResult parsed) => RunStore.OpenReadOnly(DirectoryOf(parsed));

    public string DirectoryOf(ParseResult parsed) => RunDirectory.Find(parsed.GetRequiredValue(_directory));

    public RunAnalysis Analyse(ParseResult parsed, RunStore store)
    {
        var dropped = Dropped(parsed);
        var sweep = WithFitSettings(store.Sweep, parsed.GetValue(_settings) ?? []);
        var run = new RunAnalysis(new Provenance(sweep, dropped) { RunVersions = RunVersions.Of(store) }, store);
        if (dropped > 0 && store.Sweep.Points.All(
            point => Enumerable.Range(0, point.Replicas).All(replica => run.BinCount(point, replica) == 0)))
            throw new BadInputException($"{_dropBins.Name} {dropped} leaves nothing: no chain has more bins than that");
        return run;
    }

    /// <summary>The options that make the analysis differ from the run's own, as they were given; or null.</summary>
    public string? Departures(ParseResult parsed)
    {
        List<string> given = [.. (parsed.GetValue(_settings) ?? []).Select(setting => $"{_settings.Name} {setting}")];
        if (Dropped(parsed) is > 0 and var dropped)
            given.Add($"{_dropBins.Name} {dropped}");
        return given is [] ? null : string.Join(' ', given);
    }

    private int Dropped(ParseResult parsed) =>
        parsed.Scalar(_dropBins) is { } bins ? Numbers.Count(bins, "the number of bins", 0, int.MaxValue) : 0;

    private static Sweep WithFitSettings(Sweep stored, string[] changes)
    {
        if (changes.Length == 0)
            return stored;

        // Both are parsed afresh, since the stored sweep's steps may come from an older default.
        var source = stored.Source with { Overrides = [.. stored.Source.Overrides, .. changes] };
        var (before, after) = (SweepFile.Parse(stored.Source), SweepFile.Parse(source));
        return (before.Name, before.Seed) == (after.Name, after.Seed) && before.Points.SequenceEqual(after.Points)
            ? stored with { Fit = after.Fit, Source = source }
            : throw new BadInputException(
                "--set: only fit settings, such as fit.min-size, can change here. To change the sweep itself, run it again");
    }
}

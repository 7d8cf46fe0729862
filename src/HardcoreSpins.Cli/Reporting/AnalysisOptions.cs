using System.CommandLine;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>What <c>report</c> and <c>export</c> share: which run to read, and how to analyse it.</summary>
internal sealed class AnalysisOptions
{
    private readonly RunArgument<string[]> _directories = new()
    {
        // System.CommandLine's own parser cannot fill an array from an argument that takes exactly one value.
        CustomParser = given => [.. given.Tokens.Select(token => token.Value)],
    };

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

    public AnalysisOptions(Command command, bool poolsRuns = false)
    {
        _directories.Arity = poolsRuns ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne;
        _directories.Description =
            poolsRuns ? $"{RunDirectory.Help} Several runs with different seeds are pooled as replicas." : RunDirectory.Help;
        command.Add(_directories);
        command.Add(_settings);
        command.Add(_dropBins);
    }

    public int RunCount(ParseResult parsed) => parsed.GetRequiredValue(_directories).Length;

    public RunStore OpenStore(ParseResult parsed, int run = 0) => RunStore.OpenReadOnly(DirectoryOf(parsed, run));

    public string DirectoryOf(ParseResult parsed, int run = 0) => RunDirectory.Find(parsed.GetRequiredValue(_directories)[run]);

    public RunAnalysis Analyse(ParseResult parsed, RunStore store)
    {
        var dropped = Dropped(parsed);
        var sweep = WithFitSettings(store.Sweep, parsed.GetValue(_settings) ?? []);
        var run = new RunAnalysis(new Provenance(sweep, dropped) { RunVersions = RunVersions.Of(store) }, store);
        if (dropped > 0 && !store.Sweep.Points.Any(HasBins))
            throw new BadInputException($"{_dropBins.Name} {dropped} leaves nothing: no chain has more bins than that");
        return run;

        bool HasBins(SweepPoint point) => Enumerable.Range(0, point.Replicas).Any(replica => run.BinCount(point, replica) != 0);
    }

    /// <summary>The options that make the analysis differ from the run's own, as they were given; or null.</summary>
    public string? Departures(ParseResult parsed)
    {
        List<string> given = [.. (parsed.GetValue(_settings) ?? []).Select(setting => $"{_settings.Name} {setting}")];
        var dropped = Dropped(parsed);
        if (dropped > 0)
            given.Add($"{_dropBins.Name} {dropped}");
        return given.Count == 0 ? null : string.Join(' ', given);
    }

    private int Dropped(ParseResult parsed) =>
        parsed.Scalar(_dropBins) is { } bins ? Numbers.Count(bins, "the number of bins", 0, int.MaxValue) : 0;

    private static Sweep WithFitSettings(Sweep stored, string[] changes)
    {
        if (changes.Length == 0)
            return stored;

        // Both are parsed afresh, since the stored sweep's steps may come from an older default.
        var source = stored.Source with { Overrides = [.. stored.Source.Overrides, .. changes] };
        var before = SweepFile.Parse(stored.Source);
        var after = SweepFile.Parse(source);
        var listsSamePoints = before.Name == after.Name && before.Seed == after.Seed && before.Listed.SequenceEqual(after.Listed);
        if (listsSamePoints && (stored.Searches.Count == 0 || HaveSameSearches(stored.Source, source)))
            return stored with { Fit = after.Fit, Source = source };
        throw new BadInputException(
            "--set: only fit settings, such as fit.min-size, can change here. To change the sweep itself, run it again");
    }

    // Fit settings steer a search. But a report takes the points that are stored, so they are left out of the comparison.
    private static bool HaveSameSearches(SweepSource stored, SweepSource changed)
    {
        var before = WithoutFit(stored);
        var after = WithoutFit(changed);
        return before.Points.SequenceEqual(after.Points) && SweepChanges.Between(before, after) is null;

        static Sweep WithoutFit(SweepSource source) =>
            SweepFile.Parse(source with { Overrides = [.. source.Overrides, "fit=null"] });
    }
}

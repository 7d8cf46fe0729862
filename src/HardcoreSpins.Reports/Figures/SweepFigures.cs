using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>The list of a report's figures. To add one, write a method that returns it, and call that here.</summary>
internal static class SweepFigures
{
    /// <summary>The figures' names before a system's is added. Those that are named after a model are not among them.</summary>
    /// <remarks>Without results, each figure is empty but still has its name. These two systems together have them all.</remarks>
    public static IEnumerable<string> Stems =>
        new SpinSystem[] { SpinSystem.SquareXY, new(Geometry.Cubic, 2) }
            .SelectMany(system => OfEveryRun(system, SweepResults.Empty.Of(system), search: null)
                .Concat(OfOptionalMeasurements(system, SweepResults.Empty)))
            .Concat(OfEntropy(SpinSystem.SquareXY, SweepResults.Empty))
            .Select(figure => figure.Name).Distinct();

    /// <summary>Every figure that shows something, in the report's order. No figure mixes two systems.</summary>
    public static IReadOnlyList<Figure> Of(SweepResults results)
    {
        var systems = results.Models.Select(result => SpinSystem.Of(result.Model)).Distinct();
        var figures = systems.SelectMany(system => OfSystem(system, results));
        return [.. figures.Select(figure => figure.Drawable().Thinned()).Where(figure => figure.IsWorthDrawing)];
    }

    private static IEnumerable<Figure> OfSystem(SpinSystem system, SweepResults wholeSweep)
    {
        var ofSystem = wholeSweep.Of(system);
        var drawn = FlaggedData.WithoutNonErgodic(ofSystem);
        var search = wholeSweep.Searches.FirstOrDefault(candidate => candidate.Goal.System == system);

        // A collapse of clusters is named after its model, which already tells the system.
        Figure[] figures =
        [
            .. OfEveryRun(system, drawn, search).Select(figure => NamedAfter(system, figure)),
            .. ClusterFigures.Collapses(drawn),
            .. OfOptionalMeasurements(system, drawn).Select(figure => NamedAfter(system, figure)),
        ];
        var warning = FlaggedData.Warning(ofSystem);
        var note = NoteOnSamples(drawn);
        return [.. figures.Select(figure => figure.WithNote(note).WithWarning(warning)), .. OfEntropy(system, ofSystem)];
    }

    // They keep the frustrated clock models, which the other figures leave out.
    private static IEnumerable<Figure> OfEntropy(SpinSystem system, SweepResults ofSystem)
    {
        var results = EntropyFigures.ForEntropy(ofSystem);
        var drawn = FlaggedData.WithoutNonErgodic(results);
        var warning = FlaggedData.Warning(results);
        var note = NoteOnSamples(drawn);
        Figure[] figures = [EntropyFigures.AgainstDelta(system, drawn), EntropyFigures.AgainstSize(system, drawn)];
        return figures.Select(figure => NamedAfter(system, figure).WithNote(note).WithWarning(warning));
    }

    private static IEnumerable<Figure> OfEveryRun(SpinSystem system, SweepResults results, SearchTrail? search)
    {
        yield return SearchFigure.Of(search);
        yield return PhaseDiagram.Of(system, results);
        yield return ScalingFigures.ContinuousSusceptibility(system, results);
        yield return ScalingFigures.ClockSusceptibility(system, results);
        yield return ExponentFigures.AgainstDelta(system, results);
        yield return TransitionFigures.Crossings(system, results);
        if (system.HasVortexTransition)
            yield return TransitionFigures.Flow(results);
        if (system.HasOrderingTransition)
            yield return CollapseFigure.Of(results);
        if (system == SpinSystem.SquareXY)
        {
            yield return ExponentFigures.EtaLaw(results);
            yield return ExponentFigures.FamilyLaw(results);
        }
        yield return ExponentFigures.Difference(system, results);
    }

    private static Figure[] OfOptionalMeasurements(SpinSystem system, SweepResults results) =>
    [
        ScalingFigures.BondSusceptibility(system, results),
        CurveFigures.Correlation(results),
        CurveFigures.HeightCorrelation(results),
        HelicityFigures.Spectrum(results),
        HelicityFigures.Flow(results),
        HelicityFigures.Margins(results),
        PercolationFigures.Dimensions(system, results),
        PercolationFigures.Wrapping(system, results),
        EntropyFigures.EquationOfState(system, results),
    ];

    private static Figure NamedAfter(SpinSystem system, Figure figure) => system == SpinSystem.SquareXY
        ? figure
        : figure.WithSubject(": ", system.Geometry, $"{system}") with { Name = FigureNames.Of(figure.Name, system) };

    /// <summary>Says what the values and their errors are, where they come from samples of disorder.</summary>
    private static string NoteOnSamples(SweepResults results)
    {
        int[] counts = [.. results.Points.Select(point => point.Samples ?? 0).Where(count => count > 0)];
        if (counts.Length == 0)
            return "";
        var range = LatticeFacts.Range(counts.Min(), counts.Max());
        return counts.Max() == 1
            ? "One sample of disorder, which gives no errors."
            : $"Averages over {range} samples of disorder, with errors from their scatter.";
    }
}

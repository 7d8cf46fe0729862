using System.Text.RegularExpressions;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>The list of a report's figures. To add one, write a method that returns it, and call that here.</summary>
internal static partial class SweepFigures
{
    /// <summary>How the name of each model's collapse of cluster sizes begins.</summary>
    public const string ClusterCollapse = "cluster-collapse";

    // Without results, each figure is empty but still has its name. That leaves out only those that are named after a model.
    private static readonly Lazy<HashSet<string>> NamesOfAllSystems = new(() =>
    [
        .. from geometry in Geometry.All
           from components in Enumerable.Range(2, Model.MaxComponents - 1)
           from isFrustrated in new[] { false, true }
           from figure in OfSystem(new SpinSystem(geometry, components, isFrustrated), SweepResults.Empty)
           select figure.Name,
    ]);

    /// <summary>Every figure that shows something, in the report's order. No figure mixes two systems.</summary>
    public static IReadOnlyList<Figure> Of(SweepResults results)
    {
        var systems = results.Models.Select(result => SpinSystem.Of(result.Model)).Distinct();
        var figures = systems.SelectMany(system => OfSystem(system, results));
        return [.. figures.Select(figure => figure.Drawable().Thinned()).Where(figure => figure.IsWorthDrawing)];
    }

    /// <summary>Whether some sweep could have a figure of this name.</summary>
    public static bool IsName(string name) => NamesOfAllSystems.Value.Contains(name) || IsNameOfClusterCollapse(name);

    private static bool IsNameOfClusterCollapse(string name)
    {
        var match = ClusterCollapseName().Match(name);
        if (!match.Success)
            return false;

        // A model on the square lattice does not name it.
        var lattice = match.Groups["lattice"];
        return !lattice.Success || Geometry.Named(lattice.Value) is not null;
    }

    [GeneratedRegex($"^{ClusterCollapse}-((?<lattice>[a-z]+)-)?"
        + "((xy|vector[0-9])-(in|ex)clusion-[0-9.]+|clock-(in|ex)clusion-[0-9]+-[0-9]+)$")]
    private static partial Regex ClusterCollapseName();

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
        return figures.Select(figure => figure.WithWarning(warning));
    }

    private static IEnumerable<Figure> OfEveryRun(SpinSystem system, SweepResults results, SearchTrail? search)
    {
        yield return SearchFigure.Of(search);
        yield return PhaseDiagram.Of(system, results);
        yield return ScalingFigures.ContinuousSusceptibility(system, results);
        yield return ScalingFigures.ClockSusceptibility(results);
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
        ScalingFigures.BondSusceptibility(results),
        CurveFigures.Correlation(results),
        CurveFigures.HeightCorrelation(results),
        HelicityFigures.Spectrum(results),
        HelicityFigures.Flow(results),
        HelicityFigures.Margins(results),
        PercolationFigures.Dimensions(system, results),
        PercolationFigures.Wrapping(system, results),
    ];

    /// <summary>The figures of the paper's system keep their plain names. Others end as in <c>-kagome-o3</c>.</summary>
    private static Figure NamedAfter(SpinSystem system, Figure figure)
    {
        if (system == SpinSystem.SquareXY)
            return figure;
        var suffix = system.ToString().ToLowerInvariant().Replace(' ', '-').Replace("(", "").Replace(")", "");
        return figure with { Name = $"{figure.Name}-{suffix}", Title = $"{figure.Title}: {system}" };
    }
}

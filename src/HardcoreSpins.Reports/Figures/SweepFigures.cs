using System.Text.RegularExpressions;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

internal static partial class SweepFigures
{
    /// <summary>How the name of each model's collapse of cluster sizes begins.</summary>
    public const string ClusterCollapse = "cluster-collapse";

    private static readonly Lazy<HashSet<string>> Names = new(() =>
    [
        .. from geometry in Geometry.All
           from components in Enumerable.Range(2, Model.MaxComponents - 1)
           from isFrustrated in new[] { false, true }
           from figure in OfSystem(new SpinSystem(geometry, components, isFrustrated), SweepResults.Empty)
           select figure.Name,
    ]);

    /// <summary>Every figure that shows something, in the report's order. No figure mixes two systems.</summary>
    public static IReadOnlyList<Figure> Of(SweepResults results) =>
    [
        .. results.Models.Select(result => SpinSystem.Of(result.Model)).Distinct()
            .SelectMany(system => OfSystem(system, results)).Select(figure => figure.Drawable().Thinned())
            .Where(figure => figure.ShowsSomething),
    ];

    /// <summary>Whether some sweep could have a figure of this name.</summary>
    public static bool IsName(string name) =>
        Names.Value.Contains(name)
        || CollapseName().Match(name) is { Success: true, Groups: var parts }
            && (!parts["lattice"].Success || Geometry.Named(parts["lattice"].Value) is not null);

    [GeneratedRegex($"^{ClusterCollapse}-((?<lattice>[a-z]+)-)?"
        + "((xy|vector[0-9])-(in|ex)clusion-[0-9.]+|clock-(in|ex)clusion-[0-9]+-[0-9]+)$")]
    private static partial Regex CollapseName();

    private static IEnumerable<Figure> OfSystem(SpinSystem system, SweepResults all)
    {
        var (results, isPapers) = (FlaggedData.Sampled(all.Of(system)), system == SpinSystem.SquareXY);
        Figure[] before =
        [
            SearchFigure.Of(all.Searches.FirstOrDefault(search => search.Goal.System == system)),
            PhaseDiagram.Of(system, results),
            ScalingFigures.Susceptibility(system, results, clock: false),
            ScalingFigures.Susceptibility(system, results, clock: true),
            ExponentFigures.AgainstDelta(system, results),
            TransitionFigures.Crossings(system, results),
            .. system.HasVortexTransition ? [TransitionFigures.Flow(results)] : Array.Empty<Figure>(),
            .. system.HasOrderingTransition ? [CollapseFigure.Of(results)] : Array.Empty<Figure>(),
            .. isPapers ? [ExponentFigures.EtaLaw(results), ExponentFigures.FamilyLaw(results)] : Array.Empty<Figure>(),
            ExponentFigures.Difference(system, results),
        ];
        Figure[] after =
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
        Figure[] figures = [.. before.Select(Named), .. CurveFigures.ClusterCollapses(results), .. after.Select(Named)];
        var warning = FlaggedData.Warning(all.Of(system));
        return figures.Select(figure => figure.WithWarning(warning));

        Figure Named(Figure figure) => isPapers ? figure : figure with
        {
            Name = $"{figure.Name}-{system.ToString().ToLowerInvariant().Replace(' ', '-').Replace("(", "").Replace(")", "")}",
            Title = $"{figure.Title}: {system}",
        };
    }
}

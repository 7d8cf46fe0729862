using System.Text.RegularExpressions;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

internal static partial class SweepFigures
{
    /// <summary>How the name of each model's collapse of cluster sizes begins.</summary>
    public const string ClusterCollapse = "cluster-collapse";

    /// <summary>Every figure that the results hold data for, in the report's order.</summary>
    public static IReadOnlyList<Figure> Of(SweepResults results) =>
        [.. All(results).Select(f => f.Drawable()).Where(f => f.HasData)];

    /// <summary>Whether some sweep could have a figure of this name.</summary>
    public static bool IsName(string name) =>
        CollapseName().IsMatch(name) || All(SweepResults.Empty).Any(figure => figure.Name == name);

    [GeneratedRegex($"^{ClusterCollapse}-(xy-(in|ex)clusion-[0-9.]+|clock-(in|ex)clusion-[0-9]+-[0-9]+)$")]
    private static partial Regex CollapseName();

    private static IEnumerable<Figure> All(SweepResults results) =>
    [
        PhaseDiagram.Of(results),
        ScalingFigures.Susceptibility(results, clock: false),
        ScalingFigures.Susceptibility(results, clock: true),
        ExponentFigures.AgainstDelta(results),
        TransitionFigures.Crossings(results),
        TransitionFigures.Flow(results),
        ExponentFigures.EtaLaw(results),
        ExponentFigures.FamilyLaw(results),
        ExponentFigures.Difference(results),
        .. CurveFigures.ClusterCollapses(results),
        ScalingFigures.BondSusceptibility(results),
        CurveFigures.Correlation(results),
        CurveFigures.HeightCorrelation(results),
    ];
}

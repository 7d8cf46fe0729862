using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

internal static class SweepFigures
{
    /// <summary>Every figure that the results hold data for, in the report's order.</summary>
    public static IReadOnlyList<Figure> Of(SweepResults results) => [.. All(results).Select(f => f.Drawable()).Where(f => f.HasData)];

    /// <summary>Every figure that a sweep can have, empty or not.</summary>
    public static IEnumerable<Figure> All(SweepResults results) =>
    [
        PhaseDiagram.Of(results),
        ScalingFigures.Susceptibility(results, clock: false),
        ScalingFigures.Susceptibility(results, clock: true),
        ExponentFigures.AgainstDelta(results),
        TransitionFigures.Crossings(results),
        ExponentFigures.EtaLaw(results),
        ExponentFigures.FamilyLaw(results),
        ExponentFigures.Difference(results),
        ScalingFigures.BondSusceptibility(results),
    ];
}

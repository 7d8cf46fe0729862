namespace HardcoreSpins.Analysis;

/// <summary>The fractal dimensions of the largest cluster and of the longest hull.</summary>
internal static class PercolationFits
{
    // In the plane a correction decays as L^(−4η). Above this dimension, 2 − η/2, that is too slow for a fit to notice.
    private const double NearlyCompact = 1.91;

    public static IEnumerable<Fit> Of(PointResult[] points, FitSettings settings) =>
        from pair in new[]
        {
            (Name: Exponents.LargestClusterDimension, Observable: Observables.LargestCluster),
            (Name: Exponents.HullDimension, Observable: Observables.LargestHull),
        }
        where points.Any(point => point[pair.Observable] is not null)
        select Dimension(pair.Name, pair.Observable, ModelFits.Sizes(points, settings.ClusterMinSize, settings), settings);

    private static Fit Dimension(string name, string observable, PointResult[] sizes, FitSettings settings)
    {
        if (PowerLaw.Of(ModelFits.Data(sizes, observable)) is not { } law)
            return Fit.LeftOut(name, $"needs two sizes from {settings.ClusterMinSize} up (fit.cluster-min-size) with error bars");

        // Corrections to scaling show as a drift of the slope when the smallest size is dropped.
        var rest = PowerLaw.Of(law.Data.Skip(1));
        var freedom = law.Data.Count - 2;
        var isSlow = name == Exponents.LargestClusterDimension && sizes[0].Point.Size.Dimensions == 2
            && law.Power.Value > NearlyCompact;
        return law.Giving(name, law.Power) with
        {
            SystematicError = rest is null ? null : Math.Abs(rest.Power.Value - law.Power.Value),
            Bias = isSlow ? "an effective slope, since eta is small"
                : new Quality(law.Chi2PerDof * freedom ?? 0, freedom).IsPoor ? "still drifts with L" : "",
            Flags = sizes.FlagsFor(observable),
        };
    }
}

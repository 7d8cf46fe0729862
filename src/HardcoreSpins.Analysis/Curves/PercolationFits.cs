namespace HardcoreSpins.Analysis;

/// <summary>The fractal dimensions of the largest cluster and of the longest hull.</summary>
internal static class PercolationFits
{
    // In the plane a correction decays as L^(−4η). Above this dimension, 2 − η/2, that is too slow for a fit to notice.
    private const double NearlyCompact = 1.91;

    public static IEnumerable<Fit> Of(PointResult[] points, FitSettings settings)
    {
        if (points.Any(point => point[Observables.LargestCluster] is not null))
            yield return Dimension(Exponents.LargestClusterDimension, Observables.LargestCluster, points, settings);
        if (points.Any(point => point[Observables.LargestHull] is not null))
            yield return Dimension(Exponents.HullDimension, Observables.LargestHull, points, settings);
    }

    private static Fit Dimension(string name, string observable, PointResult[] points, FitSettings settings)
    {
        if (ClusterFits.WhyNoDimension(points[0].Point.Model.Geometry) is { } why)
            return Fit.LeftOut(name, why);
        var sizes = ModelFits.Sizes(points, settings.ClusterMinSize, settings);
        if (PowerLaw.Of(ModelFits.Data(sizes, observable)) is not { } law)
            return Fit.LeftOut(name, $"needs two sizes from {settings.ClusterMinSize} up (fit.cluster-min-size) with error bars");

        // Corrections to scaling show as a drift of the slope when the smallest size is dropped.
        var withoutSmallest = PowerLaw.Of(law.Data.Skip(1));
        return law.Giving(name, law.Power) with
        {
            SystematicError = withoutSmallest is null ? null : Math.Abs(withoutSmallest.Power.Value - law.Power.Value),
            Bias = BiasOf(name, law, sizes[0].Point.Size.Dimensions),
            Flags = sizes.FlagsFor(observable),
        };
    }

    private static string BiasOf(string name, PowerLaw law, int dimensions)
    {
        if (name == Exponents.LargestClusterDimension && dimensions == 2 && law.Power.Value > NearlyCompact)
            return "an effective slope, since eta is small";
        var freedom = law.Data.Count - 2;
        var chi2 = law.Chi2PerDof * freedom ?? 0;
        return new Quality(chi2, freedom).IsPoor ? "still drifts with L" : "";
    }
}

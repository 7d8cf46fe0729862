namespace HardcoreSpins.Analysis;

/// <summary>The fractal dimensions of the largest cluster and of the longest hull.</summary>
internal static class PercolationFits
{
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
        return law.Giving(name, law.Power) with
        {
            SystematicError = rest is null ? null : Math.Abs(rest.Power.Value - law.Power.Value),
            Bias = new Quality(law.Chi2PerDof * freedom ?? 0, freedom).IsPoor ? $"{name} still drifts with L" : "",
            Flags = sizes.FlagsFor(observable),
        };
    }
}

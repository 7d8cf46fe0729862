namespace HardcoreSpins.Analysis;

/// <summary>The paper's exponents of the cluster-size distribution, from how its secondary peak moves with L.</summary>
internal static class ClusterFits
{
    private const string Drifts = "effective values, which drift with L by more than their errors";

    public static IEnumerable<Fit> Of(PointResult[] points, FitSettings settings)
    {
        if (!points.Any(point => point.Curves.ContainsKey(CurveNames.ClusterSizes)))
            return [];
        if (WhyNoDimension(points[0].Point.Model.Geometry) is { } why)
            return [Fit.LeftOut(Exponents.FractalDimension, why), Fit.LeftOut(Exponents.ClusterExponent, why)];

        var sizes = ModelFits.Sizes(points, settings.ClusterMinSize, settings);
        if (PowerLaw.Of(ModelFits.Data(sizes, Observables.ClusterPeak)) is not { } position
            || PowerLaw.Of(sizes.Select(PeakHeight).OfType<Datum>()) is not { } height)
        {
            var reason =
                $"needs a resolved second peak at two square sizes from {settings.ClusterMinSize} up (fit.cluster-min-size)";
            return [Fit.LeftOut(Exponents.FractalDimension, reason), Fit.LeftOut(Exponents.ClusterExponent, reason)];
        }

        // The peak lies at s ~ L^d_F, and its height is s·n*(s) ~ s^(2−τ).
        var flags = sizes.FlagsFor(Observables.ClusterPeak);
        return
        [
            position.Giving(Exponents.FractalDimension, position.Power) with { Flags = flags, Bias = Drifts },
            height.Giving(Exponents.ClusterExponent, height.Power.Scaled(-1, offset: 2))
                with { Flags = flags, Bias = Drifts },
        ];
    }

    /// <summary>Why the clusters of a lattice grow with no power of L; null if they may.</summary>
    public static string? WhyNoDimension(Geometry geometry) => geometry.Dimensions switch
    {
        0 => "a graph has no length, so its clusters have no dimension",
        1 => "the clusters of a line stay finite, so they have no dimension",
        _ => null,
    };

    private static Datum? PeakHeight(PointResult point) =>
        point[Observables.ClusterPeak] is (var size, _) ? Datum.Of(size, point[Observables.ClusterPeakHeight]) : null;
}

namespace HardcoreSpins.Analysis;

/// <summary>The columns that a point's optional measurements fill.</summary>
internal static class OptionalObservables
{
    public static IEnumerable<Observable> For(Point point, BinLayout layout)
    {
        if (layout.FirstSlot(Measure.Bonds) is { } bonds)
        {
            yield return new(Observables.ChiBond, mean => ChiBond(point, mean, bonds));
            yield return new(Observables.BondOccupation, mean => mean[bonds + BondMeasurement.Occupation]);
        }

        if (layout.FirstSlot(Measure.Vortices) is { } vortices)
            yield return new(Observables.VortexDensity, mean => mean[vortices]);

        if (layout.FirstSlot(Measure.Clusters) is { } clusters)
        {
            var peak = new ClusterPeak(point.Sites, clusters);
            yield return new(Observables.ClusterPeak, mean => peak.Find(mean).Size);
            yield return new(Observables.ClusterPeakHeight, mean => peak.Find(mean).Height);
        }

        if (layout.FirstSlot(Measure.Heights) is { } first)
        {
            var heights = new HeightObservables(point, first);
            yield return new(Observables.Stiffness, heights.Stiffness);
            yield return new(Observables.EtaHeight, heights.Eta);
            yield return new(Observables.WindingXSquared, mean => mean[first + HeightSlots.WindingXSquared]);
            yield return new(Observables.WindingYSquared, mean => mean[first + HeightSlots.WindingYSquared]);
        }

        if (layout.FirstSlot(Measure.Gradients) is { } gradients)
        {
            var spectra = new GradientObservables(point, gradients);
            yield return new(Observables.Helicity, mean => spectra.Helicity(mean, 1));
        }

        if (layout.FirstSlot(Measure.Percolation) is { } survey)
        {
            yield return new(Observables.LargestCluster, mean => mean[survey + PercolationMeasurement.LargestCluster]);
            yield return new(Observables.ClusterMoment, mean => mean[survey + PercolationMeasurement.ClusterMoment]);
            yield return new(Observables.WrapEither, mean => mean[survey + PercolationMeasurement.WrapEither]);
            yield return new(Observables.WrapBoth, mean => mean[survey + PercolationMeasurement.WrapBoth]);
            if (PercolationMeasurement.Slots(point) > PercolationMeasurement.LargestHull)
                yield return new(Observables.LargestHull, mean => mean[survey + PercolationMeasurement.LargestHull]);
        }
    }

    // The bins hold the square about a reference, which is the exact mean only for two components.
    private static double ChiBond(Point point, Sample mean, int first)
    {
        var square = mean[first + BondMeasurement.Susceptibility];
        if (!point.Model.IsVector)
            return square;
        var perSite = (mean[first + BondMeasurement.Occupation] - BondMeasurement.ReferenceOccupation(point.Model))
            * point.Model.Geometry.Neighbours / 2;
        return square - point.Sites * perSite * perSite;
    }
}

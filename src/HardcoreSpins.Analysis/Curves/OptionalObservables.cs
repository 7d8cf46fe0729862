namespace HardcoreSpins.Analysis;

/// <summary>The columns that a point's optional measurements fill.</summary>
internal static class OptionalObservables
{
    public static IEnumerable<Observable> For(Point point, BinLayout layout)
    {
        if (layout.FirstSlot(Measure.Bonds) is { } bonds)
        {
            yield return new(Observables.ChiBond, mean => mean[bonds + BondMeasurement.Susceptibility]);
            yield return new(Observables.BondOccupation, mean => mean[bonds + BondMeasurement.Occupation]);
        }

        if (layout.FirstSlot(Measure.Vortices) is { } vortices)
            yield return new(Observables.VortexDensity, mean => mean[vortices]);

        if (layout.FirstSlot(Measure.Clusters) is { } clusters)
        {
            var peak = new ClusterPeak(point.Size, clusters);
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
    }
}

namespace HardcoreSpins.Analysis;

/// <summary>The curves that a point's optional measurements give.</summary>
internal static class PointCurves
{
    public static Dictionary<string, IReadOnlyList<CurvePoint>> Of(Point point, BinLayout layout, Jackknife jackknife)
    {
        Dictionary<string, IReadOnlyList<CurvePoint>> curves = [];
        if (jackknife.Bins == 0)
            return curves;

        if (layout.FirstSlot(Measure.Correlation) is { } correlation)
            curves[CurveNames.Correlation] = AlongLength(correlation, atZero: 1, factor: 1);
        if (layout.FirstSlot(Measure.Clusters) is { } clusters)
        {
            curves[CurveNames.ClusterSizes] =
            [
                .. SizeClass.All(point.Sites)
                    .Select((sizes, index) => new CurvePoint(sizes.Middle, Mean(clusters + index).Scaled(1.0 / sizes.Count)))
                    .Where(one => one.Y.Value > 0),
            ];
        }

        if (layout.FirstSlot(Measure.Heights) is { } start)
        {
            var heights = new HeightObservables(point, start);
            curves[CurveNames.HeightCorrelation] = AlongLength(heights.FirstCorrelation, atZero: 0, heights.TurnSquared);
            curves[CurveNames.StructureFactor] =
            [
                .. Enumerable.Range(1, heights.Modes).Select(n => new CurvePoint(
                    Math.Tau * n / (point.Size.Length * heights.CellArea),
                    Mean(heights.SlopePower(n)).Scaled(heights.TurnSquared * heights.CellArea / heights.LatticeK2(n)))),
            ];
        }

        if (layout.FirstSlot(Measure.Gradients) is { } gradients)
        {
            var spectra = new GradientObservables(point, gradients);
            curves[CurveNames.Longitudinal] = OverWaves((mean, n) => spectra.Of(mean, GradientPart.Longitudinal, n));
            curves[CurveNames.Transverse] = OverWaves((mean, n) => spectra.Of(mean, GradientPart.Transverse, n));
            curves[CurveNames.Cross] = OverWaves((mean, n) => spectra.Of(mean, GradientPart.Cross, n));
            curves[CurveNames.Helicity] = OverWaves(spectra.Helicity);

            CurvePoint[] OverWaves(Func<Sample, int, double> quantity) =>
            [
                .. from n in Enumerable.Range(1, spectra.Slots.Waves)
                   let estimate = jackknife.Estimate(mean => quantity(mean, n))
                   where estimate is not null
                   select new CurvePoint(spectra.Slots.WaveNumber(n), estimate.Value),
            ];
        }

        return curves;

        Estimate Mean(int slot) => jackknife.Mean(slot)!.Value;

        CurvePoint[] AlongLength(int first, double atZero, double factor) =>
        [
            new(0, new Estimate(atZero, 0)),
            .. Enumerable.Range(1, point.Size.Length / 2).Select(r => new CurvePoint(r, Mean(first + r - 1).Scaled(factor))),
        ];
    }

    /// <summary>Where a measurement's slots begin; null when it is off.</summary>
    public static int? FirstSlot(this BinLayout layout, Measure measure) =>
        layout[measure].GetOffsetAndLength(layout.Length) is (var first, > 0) ? first : null;
}

namespace HardcoreSpins.Analysis;

/// <summary>The curves that a point's optional measurements give. Each method is told its measurement's first slot.</summary>
internal sealed class PointCurves(Point point, Jackknife jackknife)
{
    private readonly Dictionary<string, IReadOnlyList<CurvePoint>> _curves = [];

    public static Dictionary<string, IReadOnlyList<CurvePoint>> Of(Point point, BinLayout layout, Jackknife jackknife)
    {
        if (jackknife.Bins == 0)
            return [];

        var curves = new PointCurves(point, jackknife);
        if (layout.FirstSlot(Measure.Correlation) is { } correlation)
            curves.AddCorrelation(correlation);
        if (layout.FirstSlot(Measure.Clusters) is { } clusters)
            curves.AddClusterSizes(clusters);
        if (layout.FirstSlot(Measure.Heights) is { } heights)
            curves.AddHeights(heights);
        if (layout.FirstSlot(Measure.Gradients) is { } gradients)
            curves.AddSpectra(gradients);
        return curves._curves;
    }

    // A small diluted lattice may have no pair of sites at some distance.
    private void AddCorrelation(int first) => _curves[CurveNames.Correlation] = AlongLength(
        atZero: 1, r => jackknife.Estimate(mean => CorrelationMeasurement.At(point, new MeasurementMeans(mean, first), r)));

    private void AddClusterSizes(int first) => _curves[CurveNames.ClusterSizes] = SizeClass.All(point.Sites)
        .Select((sizes, index) => new CurvePoint(sizes.Middle, Mean(first + index).Scaled(1.0 / sizes.Count)))
        .Where(one => one.Y.Value > 0)
        .ToArray();

    private void AddHeights(int first)
    {
        var spectrum = new HeightSpectrum(point);
        var firstCorrelation = first + spectrum.Slots.Correlation.Start.Value;
        _curves[CurveNames.HeightCorrelation] =
            AlongLength(atZero: 0, r => Mean(firstCorrelation + r - 1).Scaled(spectrum.TurnSquared));
        _curves[CurveNames.StructureFactor] = Enumerable.Range(1, spectrum.Slots.Modes).Select(StructureFactor).ToArray();

        CurvePoint StructureFactor(int n)
        {
            var k = Math.Tau * n / (point.Size.Length * spectrum.RowSpacing);
            var slopePower = Mean(first + HeightSlots.FirstSlopePower + n - 1);
            return new(k, slopePower.Scaled(spectrum.TurnSquared * spectrum.CellArea / spectrum.LatticeK2(n)));
        }
    }

    private void AddSpectra(int first)
    {
        var spectra = new GradientObservables(point, first);
        _curves[CurveNames.Longitudinal] = OverWaves((mean, n) => spectra.Of(mean, GradientPart.Longitudinal, n));
        _curves[CurveNames.Transverse] = OverWaves((mean, n) => spectra.Of(mean, GradientPart.Transverse, n));
        _curves[CurveNames.Cross] = OverWaves((mean, n) => spectra.Of(mean, GradientPart.Cross, n));
        _curves[CurveNames.Helicity] = OverWaves(spectra.Helicity);

        CurvePoint[] OverWaves(Func<Sample, int, double> quantity) =>
        [
            .. from n in Enumerable.Range(1, spectra.Slots.Waves)
               let estimate = jackknife.Estimate(mean => quantity(mean, n))
               where estimate is not null
               select new CurvePoint(spectra.Slots.WaveNumber(n), estimate.Value),
        ];
    }

    private Estimate Mean(int slot) => jackknife.Mean(slot)!.Value;

    /// <summary>A curve for r from 0 to L/2, without the distances at which it has no value.</summary>
    private CurvePoint[] AlongLength(double atZero, Func<int, Estimate?> valueAt) =>
    [
        new(0, new Estimate(atZero, 0)),
        .. from r in Enumerable.Range(1, ColumnSample.Distances(point.Size))
           let estimate = valueAt(r)
           where estimate is not null
           select new CurvePoint(r, estimate.Value),
    ];
}

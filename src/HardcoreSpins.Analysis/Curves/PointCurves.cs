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

    private void AddCorrelation(int first) => _curves[CurveNames.Correlation] = AlongLength(first, atZero: 1, factor: 1);

    private void AddClusterSizes(int first) => _curves[CurveNames.ClusterSizes] = SizeClass.All(point.Sites)
        .Select((sizes, index) => new CurvePoint(sizes.Middle, Mean(first + index).Scaled(1.0 / sizes.Count)))
        .Where(one => one.Y.Value > 0)
        .ToArray();

    private void AddHeights(int first)
    {
        var spectrum = new HeightSpectrum(point);
        var firstCorrelation = first + spectrum.Slots.Correlation.Start.Value;
        _curves[CurveNames.HeightCorrelation] = AlongLength(firstCorrelation, atZero: 0, spectrum.TurnSquared);
        _curves[CurveNames.StructureFactor] = Enumerable.Range(1, spectrum.Slots.Modes).Select(StructureFactor).ToArray();

        CurvePoint StructureFactor(int n)
        {
            var k = Math.Tau * n / (point.Size.Length * spectrum.CellArea);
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

    /// <summary>A curve for r from 0 to L/2, whose slots begin with r = 1.</summary>
    private CurvePoint[] AlongLength(int first, double atZero, double factor) =>
    [
        new(0, new Estimate(atZero, 0)),
        .. Enumerable.Range(1, point.Size.Length / 2).Select(r => new CurvePoint(r, Mean(first + r - 1).Scaled(factor))),
    ];
}

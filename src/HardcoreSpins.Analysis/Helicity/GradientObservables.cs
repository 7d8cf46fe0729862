namespace HardcoreSpins.Analysis;

/// <summary>The spectra of a point at the wave that fits n times into its length, and the helicity modulus there.</summary>
/// <param name="first">The first of the measurement's slots.</param>
internal sealed class GradientObservables(Point point, int first)
{
    public GradientSlots Slots { get; } = new(point);

    public static double Helicity(double longitudinal, double transverse, double cross) =>
        GradientMeasurement.Helicity(longitudinal, transverse, cross);

    public double Of(Sample mean, GradientPart part, int n) => mean[first + Slots.Of(part, n)];

    public double Helicity(Sample mean, int n) => GradientMeasurement.Helicity(point, new MeasurementMeans(mean, first), n);
}

namespace HardcoreSpins.Analysis;

/// <summary>The spectra of <see cref="Measure.Gradients"/>, in the order of their slots.</summary>
internal enum GradientPart
{
    Longitudinal,
    Transverse,
    Cross,
}

/// <summary>The spectra of a point at the wave that fits n times into its length, and the helicity modulus there.</summary>
/// <param name="first">The first of the measurement's slots.</param>
internal sealed class GradientObservables(Point point, int first)
{
    public GradientSlots Slots { get; } = new(point);

    public static double Helicity(double longitudinal, double transverse, double cross) =>
        (longitudinal - transverse) / ((longitudinal - cross) * (longitudinal - cross));

    public double Of(Sample mean, GradientPart part, int n) => mean[first + (int)part * Slots.Waves + n - 1];

    /// <summary>A frozen model has no finite one, whatever rounding leaves of its gradients.</summary>
    public double Helicity(Sample mean, int n) => point.Model.PPrime == 1
        ? double.NaN
        : Helicity(Of(mean, GradientPart.Longitudinal, n), Of(mean, GradientPart.Transverse, n), Of(mean, GradientPart.Cross, n));
}

namespace HardcoreSpins.Analysis;

/// <summary>Shows a measurement its own slots of a sample.</summary>
/// <param name="first">Where they begin in the bin.</param>
internal sealed class MeasurementMeans(Sample sample, int first) : ISlotMeans
{
    public double this[int slot] => sample[first + slot];
}

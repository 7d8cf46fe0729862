namespace HardcoreSpins.Tests.Measurements;

internal sealed class ArrayMeans(double[] means) : ISlotMeans
{
    public double this[int slot] => means[slot];
}

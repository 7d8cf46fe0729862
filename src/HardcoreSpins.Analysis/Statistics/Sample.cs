namespace HardcoreSpins.Analysis;

/// <summary>The mean of every slot over all bins, or over all but one block. An observable is a function of a sample.</summary>
public readonly struct Sample
{
    private readonly double[] _means;
    private readonly Block _leftOut;
    private readonly double _leverage;

    /// <param name="leverage">The bins left out, over those that remain. With 0, nothing is left out.</param>
    internal Sample(double[] means, Block leftOut, double leverage)
    {
        _means = means;
        _leftOut = leftOut;
        _leverage = leverage;
    }

    // Written as a small shift of the mean, which keeps its digits where a difference of two sums would not.
    public double this[int slot] => _means[slot] - _leverage * (_leftOut[slot] - _means[slot]);
}

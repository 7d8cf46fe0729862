namespace HardcoreSpins.Analysis;

/// <summary>The mean of every slot over all bins, or over all but one block. An observable is a function of a sample.</summary>
public readonly struct Sample
{
    private readonly double[] means;
    private readonly Block leftOut;
    private readonly double leverage;

    internal Sample(double[] means, Block leftOut, double leverage) =>
        (this.means, this.leftOut, this.leverage) = (means, leftOut, leverage);

    // Written as a small shift of the mean, which keeps its digits where a difference of two sums would not.
    public double this[int slot] => means[slot] - leverage * (leftOut[slot] - means[slot]);
}

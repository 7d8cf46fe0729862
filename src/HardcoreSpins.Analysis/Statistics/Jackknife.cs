namespace HardcoreSpins.Analysis;

/// <summary>
/// Values and errors of any function of the bins' means, by leaving out one block at a time. Only + − × ÷ and √ are used,
/// in a fixed order, so every machine gets the same bits. It is valid until its bins change.
/// </summary>
public sealed class Jackknife
{
    private readonly Block[] blocks;
    private readonly double[] means;

    internal Jackknife(IEnumerable<BlockSeries> replicas, int slots)
    {
        blocks = [.. replicas.SelectMany((series, replica) => series.Blocks(replica))];
        Bins = blocks.Sum(block => (long)block.Bins);
        means = new double[slots];
        if (Bins == 0)
            return;

        // Summing differences from the first block keeps the digits of a series that hardly varies.
        var first = blocks[0];
        foreach (var block in blocks)
        {
            for (var slot = 0; slot < slots; slot++)
                means[slot] += block.Bins * (block[slot] - first[slot]);
        }
        for (var slot = 0; slot < slots; slot++)
            means[slot] = first[slot] + means[slot] / Bins;
    }

    /// <summary>The bins of all replicas together.</summary>
    public long Bins { get; }

    /// <summary>The mean of one slot; null without bins.</summary>
    public Estimate? Mean(int slot) => Estimate(sample => sample[slot]);

    /// <summary>
    /// A function of the means, with its error widened where the bins are correlated. Null without bins, or where the
    /// function is not finite on every sample.
    /// </summary>
    public Estimate? Estimate(Func<Sample, double> observable) =>
        Deviations(observable) is var (value, deviations) ? Bunching.Of(deviations)?.Around(value) ?? new(value, null) : null;

    /// <summary>The error that an observable would have if these, the jackknife's own bins, were independent.</summary>
    internal double UnbunchedError(Func<Sample, double> observable, IEnumerable<Bin> bins)
    {
        var value = observable(new Sample(means, blocks[0], 0));
        var samples = bins.Select(bin => new Sample(means, new Block(bin.Means, 0, 1, 0, 0), 1.0 / (Bins - 1)));
        var squares = samples.Select(sample => observable(sample) - value).Sum(shift => shift * shift);
        return Math.Sqrt(squares * (Bins - 1) / Bins);
    }

    /// <summary>The observable's value, and how far each block pulls it.</summary>
    internal (double Value, Deviation[] Deviations)? Deviations(Func<Sample, double> observable)
    {
        if (Bins == 0 || observable(new Sample(means, blocks[0], 0)) is var value && !double.IsFinite(value))
            return null;
        if (blocks.Length == 1)
            return (value, []);

        var deviations = new Deviation[blocks.Length];
        for (var i = 0; i < blocks.Length; i++)
        {
            var block = blocks[i];
            double others = Bins - block.Bins;
            var without = observable(new Sample(means, block, block.Bins / others));
            if (!double.IsFinite(without))
                return null;
            deviations[i] = new Deviation(others * (value - without), block.Bins, block.Replica, block.Position);
        }
        return (value, deviations);
    }
}

/// <summary>A block's jackknife pseudo-value. For a plain mean, <see cref="Sum"/> adds up its bins' distances from it.</summary>
internal readonly record struct Deviation(double Sum, long Bins, int Replica, double Position);

namespace HardcoreSpins.Analysis;

/// <summary>
/// Values and errors of any function of the bins' means, by leaving out one block at a time. Only + − × ÷ and √ are used,
/// in a fixed order, so every machine gets the same bits. It is valid until its bins change.
/// </summary>
/// <remarks>
/// On a lattice with disorder each replica is a sample, and is left out as a whole. All samples weigh the same, however many bins
/// they have, since it is mostly their disorder and not their length that limits them. One sample gives no error.
/// </remarks>
public sealed class Jackknife
{
    private readonly BlockSeries[] _replicas;

    // What is left out in turn: blocks of bins, or whole samples that weigh 1 each.
    private readonly Block[] _blocks;
    private readonly long _weight;
    private readonly double[] _means;

    internal Jackknife(IEnumerable<BlockSeries> replicas, int slots, bool areSamples = false)
    {
        _replicas = [.. replicas];
        _blocks = areSamples
            ? [.. _replicas.Index().Where(one => one.Item.Count > 0).Select(one => one.Item.AsSample(one.Index))]
            : [.. _replicas.SelectMany((series, replica) => series.Blocks(replica))];
        _weight = _blocks.Sum(block => (long)block.Bins);
        Bins = _replicas.Sum(series => (long)series.Count);
        Samples = areSamples ? _blocks.Length : null;
        _means = new double[slots];
        if (Bins == 0)
            return;

        // Summing differences from the first block keeps the digits of a series that hardly varies.
        var first = _blocks[0];
        foreach (var block in _blocks)
        {
            for (var slot = 0; slot < slots; slot++)
                _means[slot] += block.Bins * (block[slot] - first[slot]);
        }
        for (var slot = 0; slot < slots; slot++)
            _means[slot] = first[slot] + _means[slot] / _weight;
    }

    /// <summary>The bins of all replicas together.</summary>
    public long Bins { get; }

    /// <summary>The samples of disorder that have a bin; null on a lattice without disorder.</summary>
    public int? Samples { get; }

    /// <summary>The jackknife of the same bins that takes no notice of samples.</summary>
    internal Jackknife OverBlocks => field ??= Samples is null ? this : new(_replicas, _means.Length);

    private Sample AllBins => new(_means, _blocks[0], leverage: 0);

    /// <summary>The mean of one slot; null without bins.</summary>
    public Estimate? Mean(int slot) => Estimate(sample => sample[slot]);

    /// <summary>
    /// A function of the means, with its error widened where the bins are correlated. Null without bins, or where the
    /// function is not finite on every sample.
    /// </summary>
    public Estimate? Estimate(Func<Sample, double> observable)
    {
        if (Deviations(observable) is not var (value, deviations))
            return null;
        return BunchingOf(deviations)?.Around(value) ?? new(value, null);
    }

    /// <summary>The error that follows from this jackknife's <see cref="Deviations"/>. Null for fewer than two.</summary>
    internal Bunching? BunchingOf(Deviation[] deviations) => Samples is null
        ? Bunching.Of(deviations)
        : Bunching.OfSamples(deviations, mostBins: _replicas.Max(series => series.Count));

    /// <summary>The error that an observable would have if these, the jackknife's own bins, were independent.</summary>
    internal double UnbunchedError(Func<Sample, double> observable, IEnumerable<Bin> bins)
    {
        var value = observable(AllBins);
        var samples = bins.Select(bin => new Sample(_means, new Block(bin.Means, 0, 1, 0, 0), 1.0 / (Bins - 1)));
        var squares = samples.Select(sample => observable(sample) - value).Sum(shift => shift * shift);
        return Math.Sqrt(squares * (Bins - 1) / Bins);
    }

    /// <summary>The observable's value, and how far each block or sample pulls it.</summary>
    internal (double Value, Deviation[] Deviations)? Deviations(Func<Sample, double> observable)
    {
        if (Bins == 0)
            return null;
        var value = observable(AllBins);
        if (!double.IsFinite(value))
            return null;
        if (_blocks.Length == 1)
            return (value, []);

        var deviations = new Deviation[_blocks.Length];
        for (var i = 0; i < _blocks.Length; i++)
        {
            var block = _blocks[i];
            double others = _weight - block.Bins;
            var without = observable(new Sample(_means, block, block.Bins / others));
            if (!double.IsFinite(without))
                return null;
            deviations[i] = new Deviation(others * (value - without), block.Bins, block.Replica, block.Position);
        }
        return (value, deviations);
    }
}

/// <summary>A block's jackknife pseudo-value. For a plain mean, <see cref="Sum"/> adds up its bins' distances from it.</summary>
internal readonly record struct Deviation(double Sum, long Bins, int Replica, double Position);

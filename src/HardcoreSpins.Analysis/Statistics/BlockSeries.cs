namespace HardcoreSpins.Analysis;

/// <summary>
/// One chain's bins, averaged into a bounded number of equal blocks and one unfinished block. Whenever the blocks
/// reach their capacity, neighbours merge and the block length doubles.
/// </summary>
/// <param name="capacity">An even number of blocks.</param>
internal sealed class BlockSeries(int slots, int capacity)
{
    // The means of all slots, block after block. It grows as blocks are begun.
    private double[] _means = [];

    // A power of two. Every block but the last has this many bins.
    private int _blockLength = 1;

    /// <summary>The number of bins.</summary>
    public int Count { get; private set; }

    public IEnumerable<Block> Blocks(int replica)
    {
        for (var start = 0L; start < Count; start += _blockLength)
        {
            var bins = (int)Math.Min(_blockLength, Count - start);
            yield return new Block(_means, (int)(start / _blockLength) * slots, bins, replica, (start + bins / 2.0) / Count);
        }
    }

    /// <summary>The means over all bins, as a block that weighs as one bin. There must be a bin.</summary>
    public Block AsSample(int replica)
    {
        // Summing differences from the first block keeps a constant series exact.
        var means = new double[slots];
        foreach (var block in Blocks(replica))
        {
            for (var slot = 0; slot < slots; slot++)
                means[slot] += block.Bins * (block[slot] - _means[slot]);
        }
        for (var slot = 0; slot < slots; slot++)
            means[slot] = _means[slot] + means[slot] / Count;
        return new Block(means, Offset: 0, Bins: 1, replica, Position: 0.5);
    }

    public void Add(ReadOnlySpan<double> bin)
    {
        var (block, filled) = Math.DivRem(Count, _blockLength);
        if (block == capacity)
        {
            MergeNeighbours();
            block /= 2;
        }
        if (_means.Length == block * slots)
            Array.Resize(ref _means, Math.Min(capacity, Math.Max(4, 2 * block)) * slots);

        // A running mean, unlike a sum, is exact for a constant series.
        var mean = _means.AsSpan(block * slots, slots);
        for (var slot = 0; slot < slots; slot++)
            mean[slot] = filled == 0 ? bin[slot] : mean[slot] + (bin[slot] - mean[slot]) / (filled + 1);
        Count++;
    }

    private void MergeNeighbours()
    {
        for (var block = 0; block < capacity / 2; block++)
        {
            for (var slot = 0; slot < slots; slot++)
                _means[block * slots + slot] = (_means[2 * block * slots + slot] + _means[(2 * block + 1) * slots + slot]) / 2;
        }
        _blockLength *= 2;
    }
}

/// <summary>The means over consecutive bins of one replica. It is a view, valid until that replica gets another bin.</summary>
/// <param name="Position">Where its middle lies in the replica's history, from 0 to 1.</param>
internal readonly record struct Block(double[] Data, int Offset, int Bins, int Replica, double Position)
{
    public double this[int slot] => Data[Offset + slot];
}

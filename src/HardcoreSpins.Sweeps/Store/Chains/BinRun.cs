using System.IO.Hashing;
using System.Runtime.InteropServices;
using MessagePack;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// Consecutive bins of one chain. Each bin is hashed with the digest of those before it, so that one number compares two
/// copies of a chain, however their bins were grouped.
/// </summary>
/// <param name="Width">The means in a bin.</param>
/// <param name="Values">All of them, bin after bin. With an array for each bin, a long copy would mostly collect garbage.</param>
[MessagePackFormatter(typeof(BinRunFormatter))]
internal sealed record BinRun(int First, ulong DigestBefore, int Width, ReadOnlyMemory<double> Values)
{
    public BinRun(int first, ulong digestBefore, IReadOnlyList<double[]> bins)
        : this(first, digestBefore, bins.Count == 0 ? 0 : bins[0].Length, Joined(bins))
    {
    }

    public int Count => Width == 0 ? 0 : Values.Length / Width;

    public int End => First + Count;

    /// <summary>A bin's size in MessagePack, at most.</summary>
    public int BinBytes => BinRunFormatter.MaxHeaderBytes + BinRunFormatter.MeanBytes * Width;

    public int Bytes => Count * BinBytes;

    /// <summary>A copy of each bin's means.</summary>
    public IEnumerable<double[]> Means => Enumerable.Range(0, Count).Select(offset => MeansAt(offset).ToArray());

    public ReadOnlySpan<double> MeansAt(int offset) => Values.Span.Slice(offset * Width, Width);

    /// <summary>The digest of all bins of the chain before this index.</summary>
    public ulong DigestAt(int index)
    {
        var digest = DigestBefore;
        for (var offset = 0; offset < index - First; offset++)
            digest = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(MeansAt(offset)), unchecked((long)digest));
        return digest;
    }

    /// <summary>The bins from an index of the chain on.</summary>
    public BinRun From(int index) =>
        index == First ? this : new(index, DigestAt(index), Width, Values[((index - First) * Width)..]);

    public BinRun Take(int count) => count >= Count ? this : this with { Values = Values[..(count * Width)] };

    private static double[] Joined(IReadOnlyList<double[]> bins)
    {
        var values = new double[bins.Count == 0 ? 0 : bins.Count * bins[0].Length];
        for (var bin = 0; bin < bins.Count; bin++)
            bins[bin].CopyTo(values, bin * bins[0].Length);
        return values;
    }
}

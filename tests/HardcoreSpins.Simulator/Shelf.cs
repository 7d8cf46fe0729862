using System.Collections.Immutable;

namespace HardcoreSpins.Simulator;

/// <summary>
/// One disk's bins of a chain, as a value that an undo can put back. Bins that equal the true ones are only counted, since
/// 200 nodes would each hold the same.
/// </summary>
/// <param name="Sound">How many bins come before the first wrong one.</param>
/// <param name="Rest">The bins from that one on, each with the digest after it.</param>
internal readonly record struct Shelf(TrueChain? Truth, int Sound, ImmutableList<(double[] Means, ulong Digest)>? Rest)
{
    public int Count => Sound + (Rest?.Count ?? 0);

    public bool IsSound => Rest is null;

    public Shelf Adding(TrueChain truth, double[] means)
    {
        if (IsSound && means.AsSpan().SequenceEqual(truth.Bin(Sound)))
            return new Shelf(truth, Sound + 1, null);
        var digest = new BinRun(0, DigestBefore(Count), [means]).DigestAt(1);
        return new Shelf(truth, Sound, (Rest ?? []).Add((means, digest)));
    }

    public ulong DigestBefore(int index) => index > Sound ? Rest![index - Sound - 1].Digest : Truth?.DigestBefore(index) ?? 0;

    public BinRun? Read(int first, int most)
    {
        if (first >= Count)
            return null;
        var means = new double[Math.Min(most, Count - first)][];
        for (var index = first; index < first + means.Length; index++)
            means[index - first] = index < Sound ? Truth!.Bin(index) : Rest![index - Sound].Means;
        return new BinRun(first, DigestBefore(first), means);
    }
}

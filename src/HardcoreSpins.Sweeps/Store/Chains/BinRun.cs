using System.IO.Hashing;
using System.Runtime.InteropServices;
using MessagePack;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// Consecutive bins of one chain. Each bin is hashed with the digest of those before it, so that one number compares two
/// copies of a chain, however their bins were grouped.
/// </summary>
[MessagePackObject]
internal sealed record BinRun(
    [property: Key(0)] int First,
    [property: Key(1)] ulong DigestBefore,
    [property: Key(2)] double[][] Means)
{
    [IgnoreMember]
    public int Count => Means.Length;

    [IgnoreMember]
    public int End => First + Means.Length;

    [IgnoreMember]
    public int Bytes => Means.Sum(BytesOf);

    /// <summary>A bin's size in MessagePack, at most.</summary>
    public static int BytesOf(double[] means) => 9 * means.Length + 5;

    /// <summary>The digest of all bins of the chain before this index.</summary>
    public ulong DigestAt(int index)
    {
        var digest = DigestBefore;
        foreach (var means in Means.AsSpan(0, index - First))
            digest = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(means.AsSpan()), unchecked((long)digest));
        return digest;
    }

    public BinRun From(int index) => index == First ? this : new(index, DigestAt(index), Means[(index - First)..]);

    public BinRun Take(int count) => count >= Count ? this : this with { Means = Means[..count] };
}

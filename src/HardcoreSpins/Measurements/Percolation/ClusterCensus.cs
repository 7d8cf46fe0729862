using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>All clusters of the occupied bonds, by union and find.</summary>
internal sealed class ClusterCensus(int siteCount)
{
    // The turns round the three sides are packed into one number, with so many bits for each. Such numbers add as the turns do.
    private const int BitsPerSide = 21;

    // A site's parent, or for a root the cluster's size, negated; and the turns on the way from the site to its parent.
    private readonly (int Parent, long Turns)[] _sites = new (int, long)[siteCount];

    // A bit for each side that some cluster winds round.
    private int _wrappedSides;

    /// <summary>How often a bond passes the end of each side, forwards, as <see cref="Join"/> takes it.</summary>
    public static long Turns(int x, int y, int z) => x + ((long)y << BitsPerSide) + ((long)z << 2 * BitsPerSide);

    /// <summary>Makes each site a cluster of its own.</summary>
    public void Clear()
    {
        _sites.AsSpan().Fill((-1, 0));
        _wrappedSides = 0;
    }

    /// <summary>Takes a missing site out of the count. No bond may join it.</summary>
    public void Remove(int site) => _sites[site].Parent = site;

    /// <summary>Adds an occupied bond.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join(int site, int other, long turns)
    {
        var turnsOfLoop = Unite(site, other, turns);
        if (turnsOfLoop != 0)
            _wrappedSides |= SidesOf(turnsOfLoop);
    }

    /// <returns>The largest size, the sum of all squared sizes, and the number of sides that clusters wind round.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Largest, long Squares, int WrappedSides) Count()
    {
        var largest = 0;
        var squares = 0L;
        foreach (var (parent, _) in _sites)
        {
            // The size at a root and 0 elsewhere, without a branch that the processor could not predict.
            var size = -parent & (parent >> 31);
            largest = Math.Max(largest, size);
            squares += (long)size * size;
        }
        return (largest, squares, BitOperations.PopCount((uint)_wrappedSides));
    }

    /// <summary>A bit for each side round which the packed turns are not 0.</summary>
    private static int SidesOf(long turns)
    {
        var sides = 0;
        for (var side = 1; turns != 0; side *= 2)
        {
            // The lowest bits, with their sign.
            var roundThisSide = turns << (64 - BitsPerSide) >> (64 - BitsPerSide);
            if (roundThisSide != 0)
                sides |= side;
            turns = (turns - roundThisSide) >> BitsPerSide;
        }
        return sides;
    }

    /// <summary>Returns the turns of the loop that the bond closes, if it closes one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Unite(int site, int other, long turns)
    {
        var (root, toRoot) = Find(site);
        var (otherRoot, toOtherRoot) = Find(other);
        turns += toOtherRoot - toRoot;
        if (root == otherRoot)
            return turns;

        // The smaller cluster goes under the root of the larger.
        if (_sites[root].Parent < _sites[otherRoot].Parent)
        {
            (root, otherRoot) = (otherRoot, root);
            turns = -turns;
        }
        _sites[otherRoot].Parent += _sites[root].Parent;
        _sites[root] = (otherRoot, turns);
        return 0;
    }

    /// <summary>A site's root, and the turns on the way there. The site then points straight to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Root, long Turns) Find(int site)
    {
        var sites = _sites;
        var root = site;
        var turns = 0L;
        for (var link = sites[root]; link.Parent >= 0; link = sites[root])
        {
            root = link.Parent;
            turns += link.Turns;
        }
        if (root != site)
            sites[site] = (root, turns);
        return (root, turns);
    }
}

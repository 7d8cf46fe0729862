using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>All clusters of the occupied bonds, by union and find.</summary>
internal sealed class ClusterCensus(OccupiedBonds bonds)
{
    // The turns round the three sides share one number, which adds as they do. Each field has room for any cluster's.
    private const int Field = 21;

    // A site's parent, or for a root the cluster's size, negated; and the turns on the way from the site to its parent.
    private readonly (int Parent, long Turns)[] _sites = new (int, long)[bonds.Sites.Width * bonds.Sites.Rows];

    /// <returns>The largest size, the sum of all squared sizes, and the number of sides that clusters wind round.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Largest, long Squares, int WrappedSides) Take()
    {
        _sites.AsSpan().Fill((-1, 0));
        var (width, wrapped) = (bonds.Sites.Width, 0);
        for (var i = 0; i < bonds.Rows.Length; i++)
        {
            var (bond, row, otherRow, (y, z)) = bonds.Rows[i];
            var words = bonds[i];
            for (var word = 0; word < words.Length; word++)
            {
                for (var bits = words[word]; bits != 0; bits &= bits - 1)
                {
                    var x = 64 * word + BitOperations.TrailingZeroCount(bits);
                    var crosses = x + bond.To.X == width;
                    var turns = (crosses ? 1 : 0) + ((long)y << Field) + ((long)z << 2 * Field);
                    if (Join(row * width + x, otherRow * width + (crosses ? 0 : x + bond.To.X), turns) is not 0 and var loop)
                        wrapped |= SidesOf(loop);
                }
            }
        }

        var (largest, squares) = (0, 0L);
        foreach (var (parent, _) in _sites)
        {
            var size = -parent & (parent >> 31);
            (largest, squares) = (Math.Max(largest, size), squares + (long)size * size);
        }
        return (largest, squares, BitOperations.PopCount((uint)wrapped));
    }

    private static int SidesOf(long turns)
    {
        var sides = 0;
        for (var side = 1; turns != 0; side *= 2)
        {
            var own = turns << (64 - Field) >> (64 - Field);
            (sides, turns) = (own == 0 ? sides : sides | side, (turns - own) >> Field);
        }
        return sides;
    }

    /// <summary>Returns the turns of the loop that the bond closes, if it closes one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Join(int site, int other, long turns)
    {
        var ((root, toRoot), (otherRoot, toOtherRoot)) = (Find(site), Find(other));
        turns += toOtherRoot - toRoot;
        if (root == otherRoot)
            return turns;
        if (_sites[root].Parent < _sites[otherRoot].Parent)
            (root, otherRoot, turns) = (otherRoot, root, -turns);
        _sites[otherRoot].Parent += _sites[root].Parent;
        _sites[root] = (otherRoot, turns);
        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Root, long Turns) Find(int site)
    {
        var (sites, root, turns) = (_sites, site, 0L);
        while (sites[root] is ( >= 0 and var parent, var step))
            (root, turns) = (parent, turns + step);
        if (root != site)
            sites[site] = (root, turns);
        return (root, turns);
    }
}

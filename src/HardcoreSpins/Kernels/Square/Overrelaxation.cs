using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// θ → θ + min d + max d, with d the signed differences to the four neighbours. It mirrors a spin inside the window that they
/// leave it, so it is exact and its own inverse. It is not ergodic without reflect moves.
/// </summary>
internal static unsafe class Overrelaxation<T, TRing, TLanes>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    /// <summary>
    /// The even sites, the odd sites, and then the last column and row of an odd side, which fit neither colour.
    /// </summary>
    public static void Sweep(SpinGrid<T> grid)
    {
        MirrorColour(grid, 0);
        MirrorColour(grid, 1);
        if (grid.Width % 2 == 1)
        {
            var pairedRows = grid.Length & ~1;
            for (var y = 0; y < pairedRows; y++)
                MirrorSite(grid, grid.Width - 1, y);
        }
        if (grid.Length % 2 == 1)
        {
            for (var x = 0; x < grid.Width; x++)
                MirrorSite(grid, x, grid.Length - 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MirrorColour(SpinGrid<T> grid, int colour)
    {
        nint width = grid.Width, stride = grid.Stride;
        var pairs = grid.Length / 2;
        var end = grid.Row(2 * pairs);

        // Copies of each row's ends beyond the other end stand in for the periodic boundary.
        for (var row = grid.Origin; row < end; row += stride)
        {
            row[-1] = row[width - 1];
            row[width] = row[0];
        }

        TLanes size = Broadcast(grid.RingSize), halfWindow = Broadcast(grid.HalfWindow);

        // Ones in the columns whose site of this colour lies in the upper row of a pair.
        var everyOther = 0x5555_5555_5555_5555UL << colour;
        var inUpper = TLanes.SelectByBits((byte*)&everyOther, 0, Broadcast(uint.MaxValue), default);

        // The order 0, 2, 1, 4, 3 … gives the same spins, and no pair has to wait for a chain of stores from those above it.
        for (var i = 0; i <= pairs; i++)
        {
            var pair = i == 0 ? 0 : i + 2 * (i & 1) - 1;
            if (pair >= pairs)
                continue;
            var y = 2 * pair;

            // A pair's loop reads one vector before its first row, and one after the last vector of its second.
            Assumption.Assert(grid.Holds(grid.Row(y) - TLanes.Count, TLanes.Count));
            Assumption.Assert((width + TLanes.Count - 1) / TLanes.Count * TLanes.Count + TLanes.Count <= stride);
            MirrorPair(grid.RowAbove(y), grid.Row(y), grid.RowBelow(y + 1), stride, width & ~1, inUpper, halfWindow, size);
        }

        // The vectors also changed the last column of an odd width, which must wait. Its copy restores it.
        for (var row = grid.Origin; width % 2 == 1 && row < end; row += stride)
            row[width - 1] = row[-1];
    }

    /// <summary>Each column of two rows has one site of the colour, so blending the rows puts every lane to use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MirrorPair(
        T* above, T* upper, T* below, nint stride, nint width, TLanes inUpper, TLanes halfWindow, TLanes size)
    {
        var lower = upper + stride;
        var before = Blend(inUpper, lower - TLanes.Count, upper - TLanes.Count);
        var partners = Blend(inUpper, lower, upper);
        for (nint x = 0; x < width; x += TLanes.Count)
        {
            // A site's partner is the other site of its column. Its neighbours in the row are the partners of the next columns.
            var after = Blend(inUpper, lower + x + TLanes.Count, upper + x + TLanes.Count);
            TLanes left = TLanes.PreviousOf(before, partners), right = TLanes.NextOf(partners, after);
            TLanes spins = Blend(inUpper, upper + x, lower + x), outer = Blend(inUpper, above + x, below + x);
            var mirrored = Mirror(spins, left, right, partners, outer, halfWindow, size);
            TLanes.Select(inUpper, mirrored, partners).Store(upper + x);
            TLanes.Select(inUpper, partners, mirrored).Store(lower + x);
            before = partners;
            partners = after;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Blend(TLanes mask, T* set, T* clear) => TLanes.Select(mask, TLanes.Load(set), TLanes.Load(clear));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MirrorSite(SpinGrid<T> grid, int x, int y)
    {
        var row = grid.Row(y);
        var lanes = stackalloc T[TLanes.Count];
        Mirror(
            TLanes.Broadcast(row[x]),
            TLanes.Broadcast(row[(x == 0 ? grid.Width : x) - 1]),
            TLanes.Broadcast(row[x + 1 == grid.Width ? 0 : x + 1]),
            TLanes.Broadcast(grid.RowAbove(y)[x]),
            TLanes.Broadcast(grid.RowBelow(y)[x]),
            Broadcast(grid.HalfWindow),
            Broadcast(grid.RingSize)).Store(lanes);
        row[x] = lanes[0];
    }

    // A neighbour's depth in the spin's window is half a window − d, which is never negative, so unsigned comparisons order them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Mirror(TLanes spin, TLanes a, TLanes b, TLanes c, TLanes d, TLanes halfWindow, TLanes size)
    {
        var minusHalfWindow = size - halfWindow;
        var edge = RingConstraint<T, TRing>.Edges(spin, minusHalfWindow, size);
        a = RingConstraint<T, TRing>.Depths(edge, a, size);
        b = RingConstraint<T, TRing>.Depths(edge, b, size);
        c = RingConstraint<T, TRing>.Depths(edge, c, size);
        d = RingConstraint<T, TRing>.Depths(edge, d, size);
        var nearest = TLanes.Min(TLanes.Min(a, b), TLanes.Min(c, d));
        var farthest = TLanes.Max(TLanes.Max(a, b), TLanes.Max(c, d));
        var spinPlusWidth = TRing.Subtract(edge, minusHalfWindow, size);
        return TRing.Subtract(TRing.Subtract(spinPlusWidth, nearest, size), farthest, size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Broadcast(uint value) => TLanes.Broadcast(T.CreateTruncating(value));
}

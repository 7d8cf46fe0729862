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
    /// <summary>The even sites, the odd sites, and then the last column and row of an odd side, which fit neither colour.</summary>
    public static void Sweep(SpinGrid<T> grid)
    {
        MirrorColour(grid, 0);
        MirrorColour(grid, 1);
        for (var y = 0; grid.Width % 2 == 1 && y < (grid.Length & ~1); y++)
            MirrorSite(grid, grid.Width - 1, y);
        for (var x = 0; grid.Length % 2 == 1 && x < grid.Width; x++)
            MirrorSite(grid, x, grid.Length - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MirrorColour(SpinGrid<T> grid, int colour)
    {
        nint width = grid.Width, evenWidth = width & ~1;
        var rows = grid.Length & ~1;

        // Copies of each row's ends beyond the other end stand in for the periodic boundary.
        for (var y = 0; y < rows; y++)
        {
            var row = grid.Row(y);
            (row[-1], row[width]) = (row[width - 1], row[0]);
        }

        TLanes size = Broadcast(grid.RingSize), halfWindow = Broadcast(grid.HalfWindow), ones = TLanes.Broadcast(T.AllBitsSet);
        var everyOther = 0x5555_5555_5555_5555UL << colour;
        var active = TLanes.SelectByBits((byte*)&everyOther, 0, ones, Broadcast(0));
        for (var y = 0; y < rows; y++, active = ones - active)
        {
            T* row = grid.Row(y), above = grid.RowAbove(y), below = grid.RowBelow(y);
            var left = TLanes.Load(row - 1);
            for (nint x = 0; x < evenWidth; x += TLanes.Count)
            {
                var spins = TLanes.Load(row + x);
                var mirrored = Mirror(spins, left, TLanes.Load(row + x + 1), TLanes.Load(above + x), TLanes.Load(below + x), halfWindow, size);

                // Loaded before the store, because a load that half overlaps a recent store stalls.
                left = TLanes.Load(row + x + TLanes.Count - 1);
                TLanes.Select(active, mirrored, spins).Store(row + x);
            }
            if (width != evenWidth)
                row[width - 1] = row[-1];
        }
    }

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

    // Measured down from the top of the spin's own window, the neighbours are at w − d ≥ 0, so unsigned comparisons order them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Mirror(TLanes spin, TLanes a, TLanes b, TLanes c, TLanes d, TLanes halfWindow, TLanes size)
    {
        var minusHalfWindow = size - halfWindow;
        var top = TRing.Subtract(spin, minusHalfWindow, size);
        (a, b) = (TRing.Subtract(top, a, size), TRing.Subtract(top, b, size));
        (c, d) = (TRing.Subtract(top, c, size), TRing.Subtract(top, d, size));
        var nearest = TLanes.Min(TLanes.Min(a, b), TLanes.Min(c, d));
        var farthest = TLanes.Max(TLanes.Max(a, b), TLanes.Max(c, d));
        return TRing.Subtract(TRing.Subtract(TRing.Subtract(top, minusHalfWindow, size), nearest, size), farthest, size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Broadcast(uint value) => TLanes.Broadcast(T.CreateTruncating(value));
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>Finds all bonds of the square lattice, a row at a time, for the measurements. Axes are in stored units.</summary>
internal static unsafe class SquareBonds<T, TRing, TLanes>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private const int MostWordsPerRow = Torus.MaxSide / 64;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decide(SpinGrid<T> grid, uint axis, OccupiedBonds bonds)
    {
        // Each row of sites has two rows of bonds: those to the right, and then those downwards.
        var words = bonds.WordsPerRow;
        for (var y = 0; y < grid.Length; y++)
            FindRow(grid, y, axis, bonds.Words + 2 * y * words, bonds.Words + (2 * y + 1) * words);
        bonds.ClearBeyondWidth();
    }

    /// <summary>Takes all axes while a row is in the cache, so that a large lattice is read only once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Count(SpinGrid<T> grid, ReadOnlySpan<uint> axes, Span<uint> counts)
    {
        var rightwards = stackalloc ulong[MostWordsPerRow];
        var downwards = stackalloc ulong[MostWordsPerRow];
        var lastWord = (grid.Width - 1) / 64;
        var inLastWord = ulong.MaxValue >> (64 * (lastWord + 1) - grid.Width);
        counts.Clear();
        for (var y = 0; y < grid.Length; y++)
        {
            for (var i = 0; i < axes.Length; i++)
            {
                FindRow(grid, y, axes[i], rightwards, downwards);
                var count = BitOperations.PopCount(rightwards[lastWord] & inLastWord)
                    + BitOperations.PopCount(downwards[lastWord] & inLastWord);
                for (var word = 0; word < lastWord; word++)
                    count += BitOperations.PopCount(rightwards[word]) + BitOperations.PopCount(downwards[word]);
                counts[i] += (uint)count;
            }
        }
    }

    /// <summary>The bits of the last word that lie beyond the width mean nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindRow(SpinGrid<T> grid, int y, uint axis, ulong* rightwards, ulong* downwards)
    {
        var loop = new RowLoop(grid, y, axis, (byte*)rightwards, (byte*)downwards);
        RowSegments.Cover(ref loop, grid.Width, TLanes.Count);
    }

    private readonly ref struct RowLoop(SpinGrid<T> grid, int y, uint axis, byte* rightwards, byte* downwards) : ISegmentLoop
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<TCount>(int x, int columns) where TCount : struct, ICount
        {
            var mirror = new RingMirror<T, TRing, TLanes>(grid, axis);
            var row = grid.Row(y);
            var beyond = x + columns == grid.Width ? row : row + x + columns;
            Assumption.Assert(grid.Holds(row + x, TCount.Value * TLanes.Count + 1));
            Assumption.Assert(x + TCount.Value * TLanes.Count <= (grid.Width + 63) / 64 * 64);
            var spins = RowSegment<T, TLanes, TCount>.Load(row + x);
            var edges = mirror.EdgesOf(spins);
            var toTheRight = spins.ToTheRight(row + x, beyond, RowSegment<T, TLanes, TCount>.LastLane(columns));
            mirror.StoreBonds(edges, toTheRight, rightwards + (x >> 3));
            mirror.StoreBonds(edges, RowSegment<T, TLanes, TCount>.Load(grid.RowBelow(y) + x), downwards + (x >> 3));
        }
    }
}

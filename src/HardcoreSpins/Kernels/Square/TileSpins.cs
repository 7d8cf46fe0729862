using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The two passes over the spins of a tile's strips: from spins to bonds, and from members back to spins.</summary>
internal static unsafe class TileSpins<T, TRing, TLanes, TWords>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
    where TLanes : struct, ILanes<TLanes, T>
    where TWords : struct, ILanes<TWords, ulong>
{
    private static nint RowPitch => TWords.Count * sizeof(ulong);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FindBonds(SpinGrid<T> grid, Tile* tile, uint strips, uint axis)
    {
        var loop = new BondLoop(grid, tile, strips, axis);
        RowSegments.Cover(ref loop, tile->Width, TLanes.Count);
        if ((strips & tile->LastStrip) == 0)
            return;

        // The last row's bonds downwards leave the tile, so its own flood may follow them only if it closes the torus.
        tile->BondsOut = tile->BondsDown[tile->LastRow];
        if (!tile->ClosesColumns)
            tile->BondsDown[tile->LastRow] = 0;
    }

    /// <summary>Reflects the members of the given strips, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Reflect(SpinGrid<T> grid, Tile* tile, uint strips, uint axis)
    {
        var loop = new ReflectLoop(grid, tile, strips, axis);
        RowSegments.Cover(ref loop, tile->Width, TLanes.Count);
        return loop.Members;
    }

    private readonly struct BondLoop(SpinGrid<T> grid, Tile* tile, uint strips, uint axis) : ISegmentLoop
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<TCount>(int x, int columns) where TCount : struct, ICount
        {
            var mirror = new RingMirror<T, TRing, TLanes>(grid, axis);
            var first = tile->X + x;
            var lastLane = RowSegment<T, TLanes, TCount>.LastLane(columns);
            nint stride = grid.Stride;

            // From the segment's first site to the right neighbour of its last.
            nint beyond = first + columns == grid.Width ? -first : columns;
            for (var rest = strips; rest != 0; rest &= rest - 1)
            {
                var strip = BitOperations.TrailingZeroCount(rest);
                var y = tile->Y + strip * Tile.StripRows;
                var last = Math.Min(y + Tile.StripRows, grid.Length) - 1;
                T* row = grid.Row(y) + first, end = grid.Row(last) + first, belowEnd = grid.RowBelow(last) + first;
                Assumption.Assert(y <= last && grid.Holds(end, TCount.Value * TLanes.Count + 1));
                var spins = RowSegment<T, TLanes, TCount>.Load(row);
                for (var bonds = (byte*)(tile->BondsRight + strip) + (x >> 3); row <= end; row += stride, bonds += RowPitch)
                {
                    var edges = mirror.EdgesOf(spins);
                    mirror.StoreBonds(edges, spins.ToTheRight(row, row + beyond, lastLane), bonds);
                    spins = RowSegment<T, TLanes, TCount>.Load(row == end ? belowEnd : row + stride);
                    mirror.StoreBonds(edges, spins, bonds + Tile.ArrayBytes);
                }
            }
        }
    }

    private struct ReflectLoop(SpinGrid<T> grid, Tile* tile, uint strips, uint axis) : ISegmentLoop
    {
        public int Members { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<TCount>(int x, int columns) where TCount : struct, ICount
        {
            var mirror = new RingMirror<T, TRing, TLanes>(grid, axis);
            nint stride = grid.Stride;
            nint offset = x >> 3;
            var first = grid.Row(tile->Y) + tile->X + x;
            var count = 0;
            for (var rest = strips; rest != 0; rest &= rest - 1)
            {
                // The grid has spare rows that fill its last strip, and they have no members.
                nint strip = BitOperations.TrailingZeroCount(rest);
                var row = first + strip * Tile.StripRows * stride;
                Assumption.Assert(grid.Holds(row, (Tile.StripRows - 1) * stride + TCount.Value * TLanes.Count));
                for (byte* word = (byte*)(tile->Members + strip), end = word + Tile.StripRows * RowPitch; word < end;)
                {
                    count += BitOperations.PopCount(*(ulong*)word) + BitOperations.PopCount(*(ulong*)(word + RowPitch));
                    mirror.Reflect<TCount>(row, word + offset);
                    mirror.Reflect<TCount>(row + stride, word + offset + RowPitch);
                    row += 2 * stride;
                    word += 2 * RowPitch;
                }
            }
            Members = count;
        }
    }
}

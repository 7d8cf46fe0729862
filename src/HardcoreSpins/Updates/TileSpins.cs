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

    /// <summary>Bonds need no random numbers: a and b have one when b lies outside the window around axis − a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void FindBonds(SpinGrid<T> grid, Tile* tile, uint strips, uint axis)
    {
        nint stride = grid.Stride, width = tile->Width;
        var first = grid.Row(tile->Y) + tile->X;
        if (tile->X + width == grid.Width)
            CopyFirstColumnBehindLast(grid, tile, strips);

        var size = Broadcast(grid.RingSize);
        var window = Broadcast(2 * grid.HalfWindow);
        var top = Broadcast(TRing.Subtract(axis, grid.RingSize - grid.HalfWindow, grid.RingSize));
        for (var rest = strips; rest != 0; rest &= rest - 1)
        {
            nint strip = BitOperations.TrailingZeroCount(rest), rows = tile->Rows - strip * Tile.StripRows;
            var spins = first + strip * Tile.StripRows * stride;
            var bonds = (byte*)(tile->BondsRight + strip);
            if (rows >= Tile.StripRows)
            {
                var below = rows == Tile.StripRows ? grid.Row(tile->Below->Y) + tile->X : spins + Tile.StripRows * stride;
                for (nint x = 0; x < width; x += TLanes.Count)
                {
                    var row = spins + x;
                    var to = bonds + (x >> 3);
                    var upper = TLanes.Load(row);
                    upper = FindBonds(upper, row, row += stride, to, 0, x, top, window, size);
                    upper = FindBonds(upper, row, row += stride, to, 1, x, top, window, size);
                    upper = FindBonds(upper, row, row += stride, to, 2, x, top, window, size);
                    upper = FindBonds(upper, row, row += stride, to, 3, x, top, window, size);
                    upper = FindBonds(upper, row, row += stride, to, 4, x, top, window, size);
                    upper = FindBonds(upper, row, row += stride, to, 5, x, top, window, size);
                    upper = FindBonds(upper, row, row += stride, to, 6, x, top, window, size);
                    FindBonds(upper, row, below + x, to, 7, x, top, window, size);
                }
                continue;
            }

            // A strip of fewer rows ends the lattice.
            for (; rows > 0; rows--, spins += stride, bonds += RowPitch)
            {
                var below = rows == 1 ? grid.Origin + tile->X : spins + stride;
                for (nint x = 0; x < width; x += TLanes.Count)
                    FindBonds(TLanes.Load(spins + x), spins + x, below + x, bonds + (x >> 3), 0, x, top, window, size);
            }
        }

        if ((strips & tile->LastStrip) != 0)
        {
            tile->BondsOut = tile->BondsDown[tile->LastRow];
            tile->BondsDown[tile->LastRow] = 0;
        }
    }

    /// <summary>Reflects the members of the given strips, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static int Reflect(SpinGrid<T> grid, Tile* tile, uint strips, uint axis)
    {
        nint stride = grid.Stride, width = tile->Width;
        var first = grid.Row(tile->Y) + tile->X;
        TLanes size = Broadcast(grid.RingSize), axes = Broadcast(axis);
        var count = 0;
        for (; strips != 0; strips &= strips - 1)
        {
            // The grid has spare rows that fill its last strip, and they have no members.
            nint strip = BitOperations.TrailingZeroCount(strips);
            var spins = first + strip * Tile.StripRows * stride;
            var members = (byte*)(tile->Members + strip);
            count += Count(members, 0) + Count(members, 1) + Count(members, 2) + Count(members, 3)
                + Count(members, 4) + Count(members, 5) + Count(members, 6) + Count(members, 7);
            for (nint x = 0; x < width; x += TLanes.Count)
            {
                var row = spins + x;
                var from = members + (x >> 3);
                Reflect(row, from, x, axes, size);
                Reflect(row += stride, from + RowPitch, x, axes, size);
                Reflect(row += stride, from + 2 * RowPitch, x, axes, size);
                Reflect(row += stride, from + 3 * RowPitch, x, axes, size);
                Reflect(row += stride, from + 4 * RowPitch, x, axes, size);
                Reflect(row += stride, from + 5 * RowPitch, x, axes, size);
                Reflect(row += stride, from + 6 * RowPitch, x, axes, size);
                Reflect(row + stride, from + 7 * RowPitch, x, axes, size);
            }
        }
        return count;
    }

    // So that a vector which is loaded one spin further on holds the right-hand neighbours, across the boundary too.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyFirstColumnBehindLast(SpinGrid<T> grid, Tile* tile, uint strips)
    {
        nint stride = grid.Stride, width = grid.Width;
        for (; strips != 0; strips &= strips - 1)
        {
            var row = grid.Row(tile->Y + Tile.StripRows * BitOperations.TrailingZeroCount(strips));
            for (var r = 0; r < Tile.StripRows; r += 2, row += 2 * stride)
            {
                row[width] = row[0];
                row[stride + width] = row[stride];
            }
        }
    }

    /// <summary>
    /// One vector of row r of a strip. Returns the vector below it, so that the next row need not load it again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes FindBonds(
        TLanes spins, T* row, T* below, byte* bonds, nint r, nint x, TLanes top, TLanes window, TLanes size)
    {
        TLanes edge = TRing.Subtract(top, spins, size), lower = TLanes.Load(below);
        var right = TLanes.AboveBits(TRing.Subtract(edge, TLanes.Load(row + 1), size), window);
        var down = TLanes.AboveBits(TRing.Subtract(edge, lower, size), window);
        StoreBits(bonds, r * RowPitch, x, right);
        StoreBits(bonds, r * RowPitch + Tile.ArrayBytes, x, down);
        return lower;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reflect(T* spins, byte* members, nint x, TLanes axis, TLanes size)
    {
        var old = TLanes.Load(spins);
        TLanes.SelectByBits(members, (int)x & 7, TRing.Subtract(axis, old, size), old).Store(spins);
    }

    /// <summary>Writes one vector's bits straight to their place in the word, which saves shifting and joining them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreBits(byte* to, nint offset, nint x, ulong bits)
    {
        if (TLanes.Count == 64)
            *(ulong*)(to + offset) = bits;
        else if (TLanes.Count == 32)
            *(uint*)(to + offset) = (uint)bits;
        else if (TLanes.Count == 16)
            *(ushort*)(to + offset) = (ushort)bits;
        else
            to[offset] = (byte)(TLanes.Count == 8 || (x & 7) == 0 ? bits : to[offset] | bits << 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Count(byte* members, nint r) => BitOperations.PopCount(*(ulong*)(members + r * RowPitch));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Broadcast(uint value) => TLanes.Broadcast(T.CreateTruncating(value));
}

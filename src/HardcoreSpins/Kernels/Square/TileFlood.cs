using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>Grows the cluster along the bonds of one tile, in all of its rows at once.</summary>
internal static unsafe class TileFlood<TWords> where TWords : struct, ILanes<TWords, ulong>
{
    /// <summary>For each set of strips, the vector with ones in their lanes.</summary>
    public static AlignedBuffer<ulong> LaneMasks()
    {
        var masks = new AlignedBuffer<ulong>(TWords.Count << TWords.Count);
        for (var i = 0; i < masks.Length; i++)
        {
            var (strips, lane) = Math.DivRem(i, TWords.Count);
            masks.Span[i] = (strips >> lane & 1) == 1 ? ulong.MaxValue : 0;
        }
        return masks;
    }

    /// <summary>Follows the bonds of the ready strips until nothing changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flood(Tile* tile, ulong* laneMasks)
    {
        if (tile->ClosesRows)
            Flood<ClosedRow>(tile, laneMasks);
        else
            Flood<OpenRow>(tile, laneMasks);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Flood<TRow>(Tile* tile, ulong* laneMasks) where TRow : struct, IRow
    {
        Assumption.Assert(tile->Ready < 1u << TWords.Count);
        var ready = TWords.Load(laneMasks + tile->Ready * TWords.Count);
        var inside = tile->ClosesRows ? ready : ready & TWords.Broadcast((1UL << (tile->Width - 1)) - 1);
        ulong* members = tile->Members, right = tile->BondsRight, down = tile->BondsDown;

        // Each row has variables of its own, so that it stays in registers: its members m, its bonds r to the right and d
        // downwards, and its pairs p of bonds to the right.
        TWords m0 = Row(members, 0), m1 = Row(members, 1), m2 = Row(members, 2), m3 = Row(members, 3);
        TWords m4 = Row(members, 4), m5 = Row(members, 5), m6 = Row(members, 6), m7 = Row(members, 7);
        TWords r0 = Row(right, 0) & inside, r1 = Row(right, 1) & inside, r2 = Row(right, 2) & inside, r3 = Row(right, 3) & inside;
        TWords r4 = Row(right, 4) & inside, r5 = Row(right, 5) & inside, r6 = Row(right, 6) & inside, r7 = Row(right, 7) & inside;
        TWords d0 = Row(down, 0) & ready, d1 = Row(down, 1) & ready, d2 = Row(down, 2) & ready, d3 = Row(down, 3) & ready;
        TWords d4 = Row(down, 4) & ready, d5 = Row(down, 5) & ready, d6 = Row(down, 6) & ready, d7 = Row(down, 7) & ready;
        TWords p0 = Pairs(r0), p1 = Pairs(r1), p2 = Pairs(r2), p3 = Pairs(r3);
        TWords p4 = Pairs(r4), p5 = Pairs(r5), p6 = Pairs(r6), p7 = Pairs(r7);
        var above0 = TWords.PreviousOf(d7, d7);
        TWords changed;
        do
        {
            // One wave runs down each strip while another runs up it; neither waits for the other.
            var fromAbove = TWords.PreviousOf(m7, m7);
            m7 = TWords.OrAnd(m7, TWords.NextOf(m0, m0), d7);
            m0 = TWords.OrAnd(m0, fromAbove, above0);
            m1 = TWords.OrAnd(m1, m0, d0);
            m6 = TWords.OrAnd(m6, m7, d6);
            m2 = TWords.OrAnd(m2, m1, d1);
            m5 = TWords.OrAnd(m5, m6, d5);
            m3 = TWords.OrAnd(m3, m2, d2);
            m4 = TWords.OrAnd(m4, m5, d4);

            // The two waves pass each other, and each takes the other's row as it was.
            (m4, m3) = (TWords.OrAnd(m4, m3, d3), TWords.OrAnd(m3, m4, d3));
            m5 = TWords.OrAnd(m5, m4, d4);
            m2 = TWords.OrAnd(m2, m3, d2);
            m6 = TWords.OrAnd(m6, m5, d5);
            m1 = TWords.OrAnd(m1, m2, d1);
            m7 = TWords.OrAnd(m7, m6, d6);
            m0 = TWords.OrAnd(m0, m1, d0);

            changed = default;
            m3 = Replace(members, 3, TRow.Along(m3, r3, p3), ref changed);
            m4 = Replace(members, 4, TRow.Along(m4, r4, p4), ref changed);
            m2 = Replace(members, 2, TRow.Along(m2, r2, p2), ref changed);
            m5 = Replace(members, 5, TRow.Along(m5, r5, p5), ref changed);
            m1 = Replace(members, 1, TRow.Along(m1, r1, p1), ref changed);
            m6 = Replace(members, 6, TRow.Along(m6, r6, p6), ref changed);
            m0 = Replace(members, 0, TRow.Along(m0, r0, p0), ref changed);
            m7 = Replace(members, 7, TRow.Along(m7, r7, p7), ref changed);
        }
        while (TWords.NonZeroBits(changed) != 0);
    }

    /// <summary>The strips that have a member among the given sites of any row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint StripsWithMembers(Tile* tile, ulong sites)
    {
        var rows = tile->Members;
        var any =
            Row(rows, 0) | Row(rows, 1) | Row(rows, 2) | Row(rows, 3) | Row(rows, 4) | Row(rows, 5) | Row(rows, 6) | Row(rows, 7);
        return (uint)TWords.NonZeroBits(any & TWords.Broadcast(sites));
    }

    /// <summary>The strips whose first row has a member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint StripsWithMembersOnTop(Tile* tile) => (uint)TWords.NonZeroBits(Row(tile->Members, 0));

    /// <summary>Follows the bonds from a tile's last column into the next tile. Returns whether that gained a member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool CrossRight(Tile* tile)
    {
        TWords gained = default;
        var first = TWords.Broadcast(1);
        var last = tile->Width - 1;
        ulong* members = tile->Members, bonds = tile->BondsRight, target = tile->Right->Members;
        for (nint r = 0; r < Tile.StripRows; r++)
            Replace(target, r, TWords.OrAnd(Row(target, r), (Row(members, r) & Row(bonds, r)) >>> last, first), ref gained);
        return TWords.NonZeroBits(gained) != 0;
    }

    /// <summary>The same to the left. The bonds are the left tile's, and must be ready wherever they touch a member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool CrossLeft(Tile* tile)
    {
        TWords gained = default;
        var first = TWords.Broadcast(1);
        var last = tile->Left->Width - 1;
        ulong* members = tile->Members, bonds = tile->Left->BondsRight, target = tile->Left->Members;
        for (nint r = 0; r < Tile.StripRows; r++)
            Replace(target, r, TWords.OrAnd(Row(target, r), (Row(members, r) & first) << last, Row(bonds, r)), ref gained);
        return TWords.NonZeroBits(gained) != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(Tile* tile)
    {
        for (nint r = 0; r < Tile.StripRows; r++)
            default(TWords).Store(tile->Members + r * TWords.Count);
    }

    /// <summary>The sites from which two bonds in a row lead to the right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TWords Pairs(TWords bonds) => bonds & bonds >>> 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TWords Row(ulong* rows, nint r) => TWords.Load(rows + r * TWords.Count);

    /// <summary>Stores a row, and notes the bits that this changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TWords Replace(ulong* rows, nint r, TWords row, ref TWords changed)
    {
        changed = TWords.OrXor(changed, row, Row(rows, r));
        row.Store(rows + r * TWords.Count);
        return row;
    }

    /// <summary>
    /// Adding a member to its run of bonds sends a carry to the run's right end. Nothing carries leftwards, so that way takes a
    /// single and a double step; the next round does the rest.
    /// </summary>
    private interface IRow
    {
        static abstract TWords Along(TWords members, TWords bonds, TWords pairs);
    }

    private readonly struct OpenRow : IRow
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TWords Along(TWords members, TWords bonds, TWords pairs)
        {
            var carried = (members & bonds) + bonds;
            members = TWords.OrAnd(members, members >>> 1, bonds);
            members = TWords.OrAnd(members, members >>> 2, pairs);
            return TWords.OrXor(members, carried, bonds);
        }
    }

    private readonly struct ClosedRow : IRow
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TWords Along(TWords members, TWords bonds, TWords pairs)
        {
            var leaving = members & bonds;
            var carried = TWords.OrXor(leaving >>> 63, leaving + bonds, bonds);
            members = TWords.OrAnd(members, TWords.RotateRight(members, 1), bonds);
            return TWords.OrAnd(members | carried, members >>> 2, pairs);
        }
    }
}

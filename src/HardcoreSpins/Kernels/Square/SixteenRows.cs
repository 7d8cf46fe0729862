using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static HardcoreSpins.TernaryLogic;
using Bits = System.Runtime.Intrinsics.Vector512<uint>;

namespace HardcoreSpins;

/// <summary>
/// The bonds of sixteen rows of a small torus, a row a lane and a bit a site. Each round of a flood must wait for the last, which
/// leaves the processor free to take single and double steps in all directions at once.
/// </summary>
internal readonly unsafe struct SixteenRows
{
    // The number of a row's last bit.
    private readonly Bits _last;

    // The sites with a bond to the right within the row, those with two in a row, and the last site if its bond leads round.
    private readonly Bits _runs, _pairs, _around;

    // The numbers of the rows one and two steps away.
    private readonly Bits _above, _twoAbove, _below, _twoBelow;

    // The sites that bonds join to each of those rows.
    private readonly Bits _up, _twoUp, _down, _twoDown;

    /// <param name="right">Like the other arrays, it has an entry for each of 32 rows. Bits beyond the width are ignored.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SixteenRows(int width, int firstRow, uint* right, uint* down, uint* rowAbove, uint* rowBelow)
    {
        var lastSite = Vector512.Create(1u << (width - 1));
        var inside = lastSite - Bits.One;
        var sites = lastSite | inside;
        _last = Vector512.Create((uint)width - 1);
        _runs = Vector512.Load(right + firstRow) & inside;
        _pairs = _runs & _runs >>> 1;
        _around = Vector512.Load(right + firstRow) & lastSite;
        _above = Vector512.Load(rowAbove + firstRow);
        _below = Vector512.Load(rowBelow + firstRow);
        _twoAbove = Rows(rowAbove, _above);
        _twoBelow = Rows(rowBelow, _below);
        _up = Rows(down, _above) & sites;
        _twoUp = Rows(down, _twoAbove) & _up;
        _down = Vector512.Load(down + firstRow) & sites;
        _twoDown = Rows(down, _below) & _down;
    }

    /// <summary>These rows' members after one round, given those of all rows before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bits Grow(Bits own, Bits upper, Bits lower)
    {
        // A carry runs to the right end of each run of bonds.
        var rightwards = OrXor(Avx512F.ShiftRightLogicalVariable(own & _around, _last), (own & _runs) + _runs, _runs);
        var leftwards = OrAnd(OrAnd(own, own >>> 1, _runs), own >>> 2, _pairs);
        leftwards = OrAnd(leftwards, Avx512F.ShiftLeftLogicalVariable(own, _last), _around);
        var fromAbove = OrAnd(Rows(upper, lower, _above) & _up, Rows(upper, lower, _twoAbove), _twoUp);
        var fromBelow = OrAnd(OrAnd(rightwards, Rows(upper, lower, _below), _down), Rows(upper, lower, _twoBelow), _twoDown);
        return Or(leftwards, fromAbove, fromBelow);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bits Rows(uint* rows, Bits which) => Rows(Vector512.Load(rows), Vector512.Load(rows + Bits.Count), which);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bits Rows(Bits upper, Bits lower, Bits which) => Avx512F.PermuteVar16x32x2(upper, which, lower);
}

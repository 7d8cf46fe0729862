using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>One vector's width of columns. It loads them from any row, or their periodic neighbours.</summary>
internal readonly unsafe struct ColumnLanes<T, TLanes> where T : unmanaged where TLanes : struct, ILanes<TLanes, T>
{
    /// <summary>The first of these columns, and the last of the lattice.</summary>
    public readonly nint First, RightEdge;

    /// <summary>Ones in the lane that holds the lattice's first or last column, if any does.</summary>
    public readonly TLanes IsLeftEdge, IsRightEdge;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ColumnLanes(nint x, nint width)
    {
        Assumption.Assert(x % TLanes.Count == 0 && x >= 0 && x < width);
        First = x;
        RightEdge = width - 1;
        IsLeftEdge = TLanes.Mask(x == 0 ? 1UL : 0);
        IsRightEdge = TLanes.Mask(width - x <= TLanes.Count ? 1UL << (int)(width - 1 - x) : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Of(T* row) => TLanes.Load(row + First);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes RightOf(T* row) => TLanes.Select(IsRightEdge, TLanes.Broadcast(*row), TLanes.Load(row + First + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes LeftOf(T* row) => TLanes.Select(IsLeftEdge, TLanes.Broadcast(row[RightEdge]), TLanes.Load(row + First - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Of(T* row, int shift)
    {
        if (shift == 0)
            return Of(row);
        return shift > 0 ? RightOf(row) : LeftOf(row);
    }
}

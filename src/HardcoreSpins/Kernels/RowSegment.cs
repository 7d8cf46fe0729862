using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// One to four vectors that lie side by side in a row, held in registers. The cache hands out neighbouring lines twice as fast as
/// those of a column, and a load that is one place aside may need two of them.
/// </summary>
internal unsafe struct RowSegment<T, TLanes, TCount>
    where T : unmanaged, IBinaryInteger<T>
    where TLanes : struct, ILanes<TLanes, T>
    where TCount : struct, ICount
{
    public TLanes A, B, C, D;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RowSegment<T, TLanes, TCount> Load(T* row) => new()
    {
        A = TLanes.Load(row),
        B = TCount.Value > 1 ? TLanes.Load(row + TLanes.Count) : default,
        C = TCount.Value > 2 ? TLanes.Load(row + 2 * TLanes.Count) : default,
        D = TCount.Value > 3 ? TLanes.Load(row + 3 * TLanes.Count) : default,
    };

    /// <summary>Ones in the lane that holds the last of so many columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes LastLane(int columns)
    {
        Assumption.Assert(columns > (TCount.Value - 1) * TLanes.Count && columns <= TCount.Value * TLanes.Count);
        var bit = 1UL << ((columns - 1) & (TLanes.Count - 1));
        return TLanes.SelectByBits((byte*)&bit, 0, TLanes.Broadcast(T.AllBitsSet), default);
    }

    /// <summary>Each site's neighbour to the right.</summary>
    /// <param name="row">Where this segment was loaded from.</param>
    /// <param name="beyond">The neighbour of the site in the <see cref="LastLane"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly RowSegment<T, TLanes, TCount> ToTheRight(T* row, T* beyond, TLanes lastLane) => new()
    {
        A = Next(A, B, row, 0, beyond, lastLane),
        B = TCount.Value > 1 ? Next(B, C, row, 1, beyond, lastLane) : default,
        C = TCount.Value > 2 ? Next(C, D, row, 2, beyond, lastLane) : default,
        D = TCount.Value > 3 ? Next(D, D, row, 3, beyond, lastLane) : default,
    };

    // Only AVX-512 shifts across vectors more cheaply than it loads.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Next(TLanes own, TLanes after, T* row, int index, T* beyond, TLanes lastLane)
    {
        var next = TLanes.Count * sizeof(T) == 64 ? TLanes.NextOf(own, after) : TLanes.Load(row + index * TLanes.Count + 1);
        return index == TCount.Value - 1 ? TLanes.Select(lastLane, TLanes.Broadcast(*beyond), next) : next;
    }
}

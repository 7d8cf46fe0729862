using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HardcoreSpins;

/// <summary>The constraint of XY and clock spins. This file holds all its forms.</summary>
/// <remarks>
/// A spin leaves its neighbours a window on the <see cref="Ring"/>:
/// <code>
///   edge  = spin + reach        the window's upper edge, with reach = twist + half window
///   depth = edge − neighbour    how far the neighbour lies below that edge, modulo the ring's size
///   allowed when depth ≤ width  with width = 2 × half window
/// </code>
/// A neighbour above the edge wraps round to a large depth, so one comparison tests both ends of the window. Two neighbours have
/// a bond when the mirror image axis − spin of one forbids the other. That image's edge is the edge of the axis minus the spin.
/// </remarks>
internal static class RingConstraint
{
    /// <summary>From a spin to the upper edge of its window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Reach(Ring ring) => ring.Twist + ring.HalfWindow;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Width(uint halfWindow) => 2 * halfWindow;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Edge(Ring ring, uint spin) => ring.Add(spin, Reach(ring));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Allows(Ring ring, uint spin, uint neighbour) =>
        ring.Subtract(Edge(ring, spin), neighbour) <= Width(ring.HalfWindow);

    /// <summary>For sixteen XY spins, whose ring overflows by itself: ones in the lanes whose neighbour is forbidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<uint> ForbiddenLanes(Vector512<uint> edges, Vector512<uint> neighbours, Vector512<uint> width) =>
        Vector512.GreaterThan(edges - neighbours, width);
}

/// <summary>
/// The <see cref="RingConstraint"/> as the kernels need it: without a branch, for one spin or for a vector of them. The ring's
/// arithmetic only subtracts, so the reach is given negated.
/// </summary>
internal static class RingConstraint<T, TRing>
    where T : unmanaged
    where TRing : struct, IRingArithmetic<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Edge(uint spin, uint minusReach, uint size) => TRing.Subtract(spin, minusReach, size);

    /// <summary>How much deeper the neighbour could lie. It is negative if the neighbour is forbidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Room(uint edge, uint neighbour, long width, uint size) => width - TRing.Subtract(edge, neighbour, size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Edges<TLanes>(TLanes spins, TLanes minusReach, TLanes size) where TLanes : struct, ILanes<TLanes, T> =>
        TRing.Subtract(spins, minusReach, size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Depths<TLanes>(TLanes edges, TLanes neighbours, TLanes size) where TLanes : struct, ILanes<TLanes, T> =>
        TRing.Subtract(edges, neighbours, size);

    /// <summary>
    /// A bit for each lane whose neighbour is forbidden. The comparison is signed, so the edges and the width must both hold the
    /// <see cref="IRingArithmetic{T}.SignOffset"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong ForbiddenBits<TLanes>(TLanes edges, TLanes neighbours, TLanes width, TLanes size)
        where TLanes : struct, ILanes<TLanes, T> =>
        TLanes.SignedAboveBits(TRing.Subtract(edges, neighbours, size), width);

    /// <summary>For eight spins that were widened to 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> Edges(Vector256<uint> spins, Vector256<uint> minusReach, Vector256<uint> size) =>
        TRing.SubtractWidened(spins, minusReach, size);

    /// <summary>For eight spins that were widened to 32 bits: ones in the lanes whose neighbour is forbidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> ForbiddenLanes(
        Vector256<uint> edges, Vector256<uint> neighbours, Vector256<uint> width, Vector256<uint> size) =>
        Vector256.GreaterThan(TRing.SubtractWidened(edges, neighbours, size), width);
}

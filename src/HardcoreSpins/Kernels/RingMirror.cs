using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The mirror σ → axis − σ, for a <see cref="Stretch{T, TLanes, TCount}"/> of XY or clock spins at a time. Bonds need no random
/// number: a and b have one when b lies outside the window around axis − a.
/// </summary>
internal readonly unsafe struct RingMirror<T, TRing, TLanes>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly TLanes _axis, _top, _window, _size;

    /// <param name="top">This minus a spin is the upper edge of the window that its mirror image leaves its neighbours.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RingMirror(uint axis, uint top, uint window, uint size)
    {
        _axis = TLanes.Broadcast(T.CreateTruncating(axis));
        _top = TLanes.Broadcast(T.CreateTruncating(top ^ TRing.SignOffset));
        _window = TLanes.Broadcast(T.CreateTruncating(window ^ TRing.SignOffset));
        _size = TLanes.Broadcast(T.CreateTruncating(size));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RingMirror(SpinGrid<T> grid, uint axis)
        : this(axis, TRing.Subtract(axis, grid.RingSize - grid.HalfWindow, grid.RingSize), 2 * grid.HalfWindow, grid.RingSize)
    {
    }

    /// <summary>The part of the test that all bonds of these spins share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stretch<T, TLanes, TCount> EdgesOf<TCount>(Stretch<T, TLanes, TCount> spins) where TCount : struct, ICount => new()
    {
        A = TRing.Subtract(_top, spins.A, _size),
        B = TCount.Value > 1 ? TRing.Subtract(_top, spins.B, _size) : default,
        C = TCount.Value > 2 ? TRing.Subtract(_top, spins.C, _size) : default,
        D = TCount.Value > 3 ? TRing.Subtract(_top, spins.D, _size) : default,
    };

    /// <summary>Writes a bit for each lane, and up to a byte's worth more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StoreBonds<TCount>(Stretch<T, TLanes, TCount> edges, Stretch<T, TLanes, TCount> neighbours, byte* bits)
        where TCount : struct, ICount
    {
        StoreBits(bits, 0, Bonds(edges.A, neighbours.A));
        if (TCount.Value > 1)
            StoreBits(bits, TLanes.Count, Bonds(edges.B, neighbours.B));
        if (TCount.Value > 2)
            StoreBits(bits, 2 * TLanes.Count, Bonds(edges.C, neighbours.C));
        if (TCount.Value > 3)
            StoreBits(bits, 3 * TLanes.Count, Bonds(edges.D, neighbours.D));
    }

    /// <summary>Reflects the spins of a stretch whose bits are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reflect<TCount>(T* spins, byte* members) where TCount : struct, ICount
    {
        Reflect(spins, members, 0);
        if (TCount.Value > 1)
            Reflect(spins, members, TLanes.Count);
        if (TCount.Value > 2)
            Reflect(spins, members, 2 * TLanes.Count);
        if (TCount.Value > 3)
            Reflect(spins, members, 3 * TLanes.Count);
    }

    /// <summary>Writes one vector's bits straight to their place in the word, which saves shifting and joining them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreBits(byte* word, int x, ulong bits)
    {
        var to = word + (x >> 3);
        if (TLanes.Count == 64)
            *(ulong*)to = bits;
        else if (TLanes.Count == 32)
            *(uint*)to = (uint)bits;
        else if (TLanes.Count == 16)
            *(ushort*)to = (ushort)bits;
        else
            *to = (byte)((x & 7) == 0 ? bits : *to | bits << 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Bonds(TLanes edges, TLanes neighbours) =>
        TLanes.SignedAboveBits(TRing.Subtract(edges, neighbours, _size), _window);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reflect(T* spins, byte* members, int x)
    {
        var old = TLanes.Load(spins + x);
        TLanes.SelectByBits(members + (x >> 3), x & 7, TRing.Subtract(_axis, old, _size), old).Store(spins + x);
    }
}

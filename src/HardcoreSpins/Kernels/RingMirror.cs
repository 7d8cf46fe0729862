using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The mirror σ → axis − σ, for a <see cref="RowSegment{T, TLanes, TCount}"/> of XY or clock spins at a time. Bonds need no
/// random number: they follow from the <see cref="RingConstraint"/>.
/// </summary>
internal readonly unsafe struct RingMirror<T, TRing, TLanes>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly TLanes _axis, _axisEdge, _width, _size;

    /// <param name="axisEdge">The upper edge of the window of a spin that lies at the axis.</param>
    /// <param name="width">Of a window.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RingMirror(uint axis, uint axisEdge, uint width, uint size)
    {
        _axis = TLanes.Broadcast(T.CreateTruncating(axis));
        _axisEdge = TLanes.Broadcast(T.CreateTruncating(axisEdge ^ TRing.SignOffset));
        _width = TLanes.Broadcast(T.CreateTruncating(width ^ TRing.SignOffset));
        _size = TLanes.Broadcast(T.CreateTruncating(size));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RingMirror(SpinGrid<T> grid, uint axis)
        : this(axis, RingConstraint<T, TRing>.Edge(axis, grid.MinusReach, grid.RingSize), grid.WindowWidth, grid.RingSize)
    {
    }

    /// <summary>The upper edges of the windows of these spins' mirror images, which all their bonds share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowSegment<T, TLanes, TCount> EdgesOf<TCount>(RowSegment<T, TLanes, TCount> spins) where TCount : struct, ICount =>
        new()
        {
            A = TRing.Subtract(_axisEdge, spins.A, _size),
            B = TCount.Value > 1 ? TRing.Subtract(_axisEdge, spins.B, _size) : default,
            C = TCount.Value > 2 ? TRing.Subtract(_axisEdge, spins.C, _size) : default,
            D = TCount.Value > 3 ? TRing.Subtract(_axisEdge, spins.D, _size) : default,
        };

    /// <summary>Writes a bit for each lane, and up to a byte's worth more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StoreBonds<TCount>(RowSegment<T, TLanes, TCount> edges, RowSegment<T, TLanes, TCount> neighbours, byte* bits)
        where TCount : struct, ICount
    {
        LaneBits.Store(bits, 0, Bonds(edges.A, neighbours.A), TLanes.Count);
        if (TCount.Value > 1)
            LaneBits.Store(bits, TLanes.Count, Bonds(edges.B, neighbours.B), TLanes.Count);
        if (TCount.Value > 2)
            LaneBits.Store(bits, 2 * TLanes.Count, Bonds(edges.C, neighbours.C), TLanes.Count);
        if (TCount.Value > 3)
            LaneBits.Store(bits, 3 * TLanes.Count, Bonds(edges.D, neighbours.D), TLanes.Count);
    }

    /// <summary>Reflects the spins of a segment whose bits are set.</summary>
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Bonds(TLanes edges, TLanes neighbours) =>
        RingConstraint<T, TRing>.ForbiddenBits(edges, neighbours, _width, _size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reflect(T* spins, byte* members, int x)
    {
        Assumption.Assert((nuint)(spins + x) % (nuint)(TLanes.Count * sizeof(T)) == 0);
        var old = TLanes.Load(spins + x);
        TLanes.SelectByBits(members + (x >> 3), x & 7, TRing.Subtract(_axis, old, _size), old).Store(spins + x);
    }
}

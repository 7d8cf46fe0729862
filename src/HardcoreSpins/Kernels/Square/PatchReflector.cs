using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Row = System.Runtime.Intrinsics.Vector256<uint>;

namespace HardcoreSpins;

/// <summary>
/// The reflect move for small clusters, on AVX2. Most of them fit into the <see cref="Patch"/> around their seed, and growing one
/// in a register avoids the round trip through memory that the pocket makes for each generation of spins.
/// </summary>
internal sealed unsafe class PatchReflector<T, TRing>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
{
    private readonly SpinGrid<T> _grid;
    private readonly PocketReflector<T, TRing> _pocket;

    // Indexed by the seed's coordinate plus a place in the patch, so that the patch wraps round the torus.
    private readonly AlignedBuffer<PocketSite> _columns, _rows;

    /// <param name="grid">At least as wide and as long as a patch.</param>
    public PatchReflector(SpinGrid<T> grid, PocketReflector<T, TRing> pocket)
    {
        Assumption.Check(Avx2.IsSupported && Math.Min(grid.Width, grid.Length) >= Patch.Side);
        _grid = grid;
        _pocket = pocket;
        _columns = new(grid.Width + Patch.Side);
        _rows = new(grid.Length + Patch.Side);
        for (var i = 0; i < _columns.Length; i++)
            _columns.Span[i] = PocketSite.At((i + grid.Width - Patch.Centre) % grid.Width, 0, grid.Stride);
        for (var i = 0; i < _rows.Length; i++)
            _rows.Span[i] = PocketSite.At(0, (i + grid.Length - Patch.Centre) % grid.Length, grid.Stride);
        IsWholeTorus = grid.Width == Patch.Side && grid.Length == Patch.Side;
    }

    public bool IsWholeTorus { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Reflect(int x, int y, uint axis)
    {
        // A row that wraps is the end of one vector's worth of memory and the start of another, whose other lanes lie in the
        // grid's padding. A row that does not wrap is the same memory twice.
        PocketSite* columns = _columns.Start + x, rows = _rows.Start + y;
        var start = _grid.Origin + columns[0].Offset;
        var end = _grid.Origin + columns[Patch.Side - 1].Offset - (Patch.Side - 1);
        Assumption.Assert(_columns.Holds(columns, Patch.Side) && _rows.Holds(rows, Patch.Side));
        Assumption.Assert(_grid.Holds(end, Patch.Side) && _grid.Holds(start + (_grid.Length - 1) * _grid.Stride, Patch.Side));
        var wraps =
            Vector256.GreaterThan(Vector256<int>.Indices, Vector256.Create(_grid.Width - 1 - (int)columns[0].Offset)).AsUInt32();
        Row s0 = Load(start, end, rows[0].Offset, wraps), s1 = Load(start, end, rows[1].Offset, wraps);
        Row s2 = Load(start, end, rows[2].Offset, wraps), s3 = Load(start, end, rows[3].Offset, wraps);
        Row s4 = Load(start, end, rows[4].Offset, wraps), s5 = Load(start, end, rows[5].Offset, wraps);
        Row s6 = Load(start, end, rows[6].Offset, wraps), s7 = Load(start, end, rows[7].Offset, wraps);

        Row size = Vector256.Create(_grid.RingSize), halfWindow = Vector256.Create(_grid.HalfWindow);
        var axes = Vector256.Create(axis);
        var axisEdge = RingConstraint<T, TRing>.Edges(axes, size - halfWindow, size);
        var width = halfWindow + halfWindow;

        // Lane c collects the bonds of column c, with bit r for row r.
        Row right = Row.Zero, down = Row.Zero;
        FindBonds(s0, s1, 1, axisEdge, width, size, ref right, ref down);
        FindBonds(s1, s2, 2, axisEdge, width, size, ref right, ref down);
        FindBonds(s2, s3, 4, axisEdge, width, size, ref right, ref down);
        FindBonds(s3, s4, 8, axisEdge, width, size, ref right, ref down);
        FindBonds(s4, s5, 16, axisEdge, width, size, ref right, ref down);
        FindBonds(s5, s6, 32, axisEdge, width, size, ref right, ref down);
        FindBonds(s6, s7, 64, axisEdge, width, size, ref right, ref down);
        FindBonds(s7, s0, 128, axisEdge, width, size, ref right, ref down);
        ulong bondsRight = ToBytes(right), bondsDown = ToBytes(down);
        var members = IsWholeTorus ? Patch.FloodTorus(bondsRight, bondsDown) : Patch.Flood(bondsRight, bondsDown);

        // Each shift brings one row's bit to the sign of its lane.
        var byColumn = Avx2.ConvertToVector256Int32(Vector128.CreateScalarUnsafe(members).AsByte());
        Store(start, end, rows[0].Offset, s0, byColumn << 31, axes, size);
        Store(start, end, rows[1].Offset, s1, byColumn << 30, axes, size);
        Store(start, end, rows[2].Offset, s2, byColumn << 29, axes, size);
        Store(start, end, rows[3].Offset, s3, byColumn << 28, axes, size);
        Store(start, end, rows[4].Offset, s4, byColumn << 27, axes, size);
        Store(start, end, rows[5].Offset, s5, byColumn << 26, axes, size);
        Store(start, end, rows[6].Offset, s6, byColumn << 25, axes, size);
        Store(start, end, rows[7].Offset, s7, byColumn << 24, axes, size);

        var rim = IsWholeTorus ? 0 : members & Patch.Rim;
        return BitOperations.PopCount(members ^ rim) + (rim == 0 ? 0 : ContinueInPocket(rim, columns, rows, axis));
    }

    /// <summary>Members on the rim have neighbours that the patch did not see, so they go into the pocket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ContinueInPocket(ulong rim, PocketSite* columns, PocketSite* rows, uint axis)
    {
        var pocket = _pocket.Sites;
        var seeds = 0;
        for (; rim != 0; rim &= rim - 1)
        {
            var site = (uint)BitOperations.TrailingZeroCount(rim);
            pocket[seeds++] = columns[site / Patch.Side] + rows[site % Patch.Side];
        }
        return _pocket.Finish(seeds, axis);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FindBonds(
        Row spins, Row below, uint rowBit, Row axisEdge, Row width, Row size, ref Row right, ref Row down)
    {
        var edges = TRing.SubtractWidened(axisEdge, spins, size);
        var beside = Vector256.Shuffle(spins, Vector256.Create(1u, 2, 3, 4, 5, 6, 7, 0));
        right |= RingConstraint<T, TRing>.ForbiddenLanes(edges, beside, width, size) & Vector256.Create(rowBit);
        down |= RingConstraint<T, TRing>.ForbiddenLanes(edges, below, width, size) & Vector256.Create(rowBit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row Load(T* start, T* end, nuint row, Row wraps) =>
        Vector256.ConditionalSelect(wraps, Widen(end + row), Widen(start + row));

    /// <param name="members">The sign of a lane tells whether its spin is a member.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(T* start, T* end, nuint row, Row spins, Vector256<int> members, Row axis, Row size)
    {
        var images = TRing.SubtractWidened(axis, spins, size);
        spins = Avx.BlendVariable(spins.AsSingle(), images.AsSingle(), members.AsSingle()).AsUInt32();
        Narrow(spins, start + row);
        Narrow(spins, end + row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row Widen(T* spins)
    {
        if (sizeof(T) == 4)
            return Vector256.Load((uint*)spins);
        if (sizeof(T) == 2)
            return Avx2.ConvertToVector256Int32((ushort*)spins).AsUInt32();
        return Avx2.ConvertToVector256Int32((byte*)spins).AsUInt32();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Narrow(Row spins, T* to)
    {
        if (sizeof(T) == 4)
            spins.Store((uint*)to);
        else if (sizeof(T) == 2)
            ToPairs(spins).Store((ushort*)to);
        else
            *(ulong*)to = ToBytes(spins);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> ToPairs(Row lanes) =>
        Sse41.PackUnsignedSaturate(lanes.GetLower().AsInt32(), lanes.GetUpper().AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ToBytes(Row lanes)
    {
        var pairs = ToPairs(lanes).AsInt16();
        return Sse2.PackUnsignedSaturate(pairs, pairs).AsUInt64().ToScalar();
    }
}

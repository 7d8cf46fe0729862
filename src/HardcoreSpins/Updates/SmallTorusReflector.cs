using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HardcoreSpins;

/// <summary>
/// The reflect move on a torus of up to 32 × 32 sites, for AVX-512. Two registers hold it all, a row a lane and a bit a site, so
/// the cluster grows round both boundaries in one loop, where tiles would hand it back and forth.
/// </summary>
internal sealed unsafe class SmallTorusReflector<T, TRing, TLanes>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    public const int MaxSide = 32;

    private const int Half = MaxSide / 2, ArrayPitch = MaxSide + Half;

    private readonly SpinGrid<T> _grid;

    // Five arrays with an entry for each row. A vector of bytes has bits for two rows, so each array has room for one more.
    private readonly AlignedBuffer<uint> _memory = new(5 * ArrayPitch);
    private readonly uint* _right, _down, _rowAbove, _rowBelow, _members;

    public SmallTorusReflector(SpinGrid<T> grid)
    {
        _grid = grid;
        _right = _memory.Start;
        _down = _right + ArrayPitch;
        _rowAbove = _down + ArrayPitch;
        _rowBelow = _rowAbove + ArrayPitch;
        _members = _rowBelow + ArrayPitch;

        // Lanes past the last row are their own neighbours, and stay empty.
        for (var y = 0; y < MaxSide; y++)
        {
            _rowAbove[y] = (uint)(y < grid.Length ? (y + grid.Length - 1) % grid.Length : y);
            _rowBelow[y] = (uint)(y < grid.Length ? (y + 1) % grid.Length : y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Reflect(int x, int y, uint axis) =>
        _grid.Width <= TLanes.Count ? Reflect<One>(x, y, axis) : Reflect<Two>(x, y, axis);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Reflect<TCount>(int x, int y, uint axis) where TCount : struct, ICount
    {
        FindBonds<TCount>(new(_grid, axis));
        Flood(x, y);
        return ReflectMembers<TCount>(new(_grid, axis));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindBonds<TCount>(RingMirror<T, TRing, TLanes> mirror) where TCount : struct, ICount
    {
        var lastLane = Stretch<T, TLanes, TCount>.LastLane(_grid.Width);
        nint stride = _grid.Stride;
        T* first = _grid.Origin, last = _grid.Row(_grid.Length - 1), row = first;
        var spins = Stretch<T, TLanes, TCount>.Load(row);
        for (var right = _right; row <= last; row += stride, right++)
        {
            var edges = mirror.EdgesOf(spins);
            mirror.StoreBonds(edges, spins.ToTheRight(row, row, lastLane), (byte*)right);
            spins = Stretch<T, TLanes, TCount>.Load(row == last ? first : row + stride);
            mirror.StoreBonds(edges, spins, (byte*)(right + ArrayPitch));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flood(int x, int y)
    {
        var seed = Vector512.Create(1u << x);
        Vector512<uint> upper = seed & Vector512.Equals(Vector512<uint>.Indices, Vector512.Create((uint)y)), before;
        var upperRows = new SixteenRows(_grid.Width, 0, _right, _down, _rowAbove, _rowBelow);
        if (_grid.Length <= Half)
        {
            do
            {
                before = upper;
                upper = upperRows.Grow(before, before, before);
            }
            while (upper != before);
            upper.Store(_members);
            return;
        }

        Vector512<uint> lower = seed & Vector512.Equals(Vector512<uint>.Indices, Vector512.Create((uint)(y - Half))), lowerBefore;
        var lowerRows = new SixteenRows(_grid.Width, Half, _right, _down, _rowAbove, _rowBelow);
        do
        {
            before = upper;
            lowerBefore = lower;
            upper = upperRows.Grow(before, before, lowerBefore);
            lower = lowerRows.Grow(lowerBefore, before, lowerBefore);
        }
        while ((upper ^ before | lower ^ lowerBefore) != Vector512<uint>.Zero);
        upper.Store(_members);
        lower.Store(_members + Half);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReflectMembers<TCount>(RingMirror<T, TRing, TLanes> mirror) where TCount : struct, ICount
    {
        nint stride = _grid.Stride;
        var row = _grid.Origin;
        var count = 0;
        for (uint* members = _members, end = members + _grid.Length; members < end; members++, row += stride)
        {
            // A vector of bytes is wider than a row, and its spare lanes must not take the next row's bits.
            ulong bits = *members;
            count += BitOperations.PopCount(bits);
            mirror.Reflect<TCount>(row, TLanes.Count > MaxSide ? (byte*)&bits : (byte*)members);
        }
        return count;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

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

    // The torus as the flood sees it: the bits in a lane, and the lanes.
    private readonly int _bitSide, _laneSide;

    public SmallTorusReflector(SpinGrid<T> grid)
    {
        Assumption.Check(Avx512F.IsSupported && TLanes.Count * sizeof(T) == Vector512<byte>.Count);
        Assumption.Check(Math.Max(grid.Width, grid.Length) <= MaxSide);
        _grid = grid;
        _bitSide = IsTransposed ? grid.Length : grid.Width;
        _laneSide = IsTransposed ? grid.Width : grid.Length;
        _right = _memory.Start;
        _down = _right + ArrayPitch;
        _rowAbove = _down + ArrayPitch;
        _rowBelow = _rowAbove + ArrayPitch;
        _members = _rowBelow + ArrayPitch;

        // Lanes past the last row are their own neighbours, and stay empty.
        for (var y = 0; y < MaxSide; y++)
        {
            _rowAbove[y] = (uint)(y < _laneSide ? (y + _laneSide - 1) % _laneSide : y);
            _rowBelow[y] = (uint)(y < _laneSide ? (y + 1) % _laneSide : y);
        }
    }

    /// <summary>
    /// Where one vector holds a row of XY spins, the flood sees the torus transposed: a column a lane, and a row a bit. Then the
    /// bits never leave their vectors.
    /// </summary>
    private bool IsTransposed => typeof(TRing) == typeof(FullRing<uint>) && _grid.Width <= Half;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Reflect(int x, int y, uint axis)
    {
        if (IsTransposed)
            return ReflectTransposed(x, y, axis);
        return _grid.Width <= TLanes.Count ? Reflect<One>(x, y, axis) : Reflect<Two>(x, y, axis);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ReflectTransposed(int x, int y, uint axis)
    {
        nint stride = _grid.Stride;
        uint* first = (uint*)_grid.Origin, end = first + _grid.Length * stride;

        // This is the axis's RingConstraint.Edge. On the XY ring a plain addition gives it, which saves negating the reach.
        var axisEdge = Vector512.Create(axis + _grid.HalfWindow);
        var width = Vector512.Create(_grid.WindowWidth);
        var toRight = Vector512.Load(_rowBelow);
        var below = Vector512.Load(first);
        Vector512<uint> right = default, down = default;
        var bit = Vector512.Create(1u << (_grid.Length - 1));
        for (var row = end - stride; row >= first; row -= stride, bit >>>= 1)
        {
            var spins = Vector512.Load(row);
            var edges = axisEdge - spins;
            var beside = Vector512.ShuffleNative(spins, toRight);
            right = Vector512.ConditionalSelect(RingConstraint.ForbiddenLanes(edges, beside, width), right | bit, right);
            down = Vector512.ConditionalSelect(RingConstraint.ForbiddenLanes(edges, below, width), down | bit, down);
            below = spins;
        }

        // Transposing swaps the two directions.
        down.Store(_right);
        right.Store(_down);
        Flood(y, x);

        var members = Vector512.Load(_members);
        var axes = Vector512.Create(axis);
        bit = Vector512<uint>.One;
        for (var row = first; row < end; row += stride, bit += bit)
        {
            var spins = Vector512.Load(row);
            Vector512.ConditionalSelect(Vector512.Equals(members & bit, default), spins, axes - spins).Store(row);
        }
        var words = (ulong*)_members;
        return Count(words) + Count(words + 2) + Count(words + 4) + Count(words + 6);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int Count(ulong* two) => BitOperations.PopCount(two[0]) + BitOperations.PopCount(two[1]);
    }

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
        Assumption.Assert(_grid.Width <= TCount.Value * TLanes.Count);
        var lastLane = RowSegment<T, TLanes, TCount>.LastLane(_grid.Width);
        nint stride = _grid.Stride;
        T* first = _grid.Origin, last = _grid.Row(_grid.Length - 1), row = first;
        var spins = RowSegment<T, TLanes, TCount>.Load(row);
        for (var right = _right; row <= last; row += stride, right++)
        {
            var edges = mirror.EdgesOf(spins);
            mirror.StoreBonds(edges, spins.ToTheRight(row, row, lastLane), (byte*)right);
            spins = RowSegment<T, TLanes, TCount>.Load(row == last ? first : row + stride);
            mirror.StoreBonds(edges, spins, (byte*)(right + ArrayPitch));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flood(int bit, int lane)
    {
        Assumption.Assert((uint)bit < _bitSide && (uint)lane < _laneSide);
        var seed = Vector512.Create(1u << bit);
        var upper = seed & Vector512.Equals(Vector512<uint>.Indices, Vector512.Create((uint)lane));
        Vector512<uint> before;
        var upperRows = new SixteenRows(_bitSide, 0, _right, _down, _rowAbove, _rowBelow);
        if (_laneSide <= Half)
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

        var lower = seed & Vector512.Equals(Vector512<uint>.Indices, Vector512.Create((uint)(lane - Half)));
        Vector512<uint> lowerBefore;
        var lowerRows = new SixteenRows(_bitSide, Half, _right, _down, _rowAbove, _rowBelow);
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

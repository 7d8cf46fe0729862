using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>The lattice of the <see cref="SquareKernel"/>, for one spin type and vector width.</summary>
internal sealed unsafe class SquareLattice<T, TRing, TLanes, TWords, TDoubles, TFloats> : Lattice
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
    where TLanes : struct, ILanes<TLanes, T>
    where TWords : struct, ILanes<TWords, ulong>
    where TDoubles : struct, ILanes<TDoubles, double>
    where TFloats : struct, ILanes<TFloats, float>
{
    // All reflectors find the same cluster, so the mean size of the last few may pick the one that is quickest.
    private const int SmallCluster = 55, LargeCluster = 400, MemoryInMoves = 256;

    private readonly SpinGrid<T> _grid;
    private readonly PocketReflector<T, TRing> _bySite;
    private readonly TileReflector<T, TRing, TLanes, TWords> _byTile;
    private readonly Magnetometer<T, TDoubles> _magnetometer;

    // Each is null where the spins, the size or the instruction set do not suit it.
    private readonly QuickMagnetometer<TFloats>? _quickMagnetometer;
    private readonly PatchReflector<T, TRing>? _byPatch;
    private readonly SmallTorusReflector<T, TRing, TLanes>? _byWholeTorus;

    // Below this mean size, clusters are found by patch or by site.
    private readonly int _smallCluster = SmallCluster;

    // The number of axes, and of the jumps of an aimed move.
    private readonly ulong _axes, _jumps;

    // The distance between two axes in stored units, and the shortest jump in states.
    private readonly uint _axisSpacing, _shortestJump;

    // MemoryInMoves times the moving average of the cluster size.
    private long _recentSpins = MemoryInMoves * SmallCluster;

    public SquareLattice(Point point) : base(new(point))
    {
        var hasAvx2 = TWords.Count >= Vector256<ulong>.Count;
        var hasAvx512 = TWords.Count >= Vector512<ulong>.Count;
        _grid = new(point.Size, Ring);
        _bySite = new(_grid);
        _byTile = new(_grid);
        if (hasAvx2 && Math.Min(_grid.Width, _grid.Length) >= Patch.Side)
            _byPatch = new(_grid, _bySite);
        if (hasAvx512 && Math.Max(_grid.Width, _grid.Length) <= SmallTorusReflector<T, TRing, TLanes>.MaxSide)
        {
            // A move on the whole torus has a fixed cost, which this many spins repay.
            _byWholeTorus = new(_grid);
            _smallCluster = 8 + point.Size.Sites / 64 + _grid.Length / 4;
        }

        _magnetometer = new(_grid, Ring);
        if (point.Model.IsXY && _grid is SpinGrid<uint> angles)
            _quickMagnetometer = new(angles);
        _axes = Ring.States;
        _axisSpacing = Ring.Unit << _grid.Shift;
        (_shortestJump, _jumps) = Ring.AimedJumps(point.Model);
    }

    public override uint this[int x, int y]
    {
        get
        {
            var stored = _grid.RowSpan(y)[x];
            GC.KeepAlive(this);
            return uint.CreateTruncating(stored) >> _grid.Shift;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ReadRow(int y, Span<uint> spins)
    {
        var row = _grid.RowSpan(y);
        var shift = _grid.Shift;
        if (typeof(T) == typeof(uint) && shift == 0)
            MemoryMarshal.Cast<T, uint>(row).CopyTo(spins);
        else
        {
            var x = sizeof(T) < sizeof(uint) ? Widen(_grid.Row(y), spins[..row.Length], shift) : 0;
            for (; x < row.Length; x++)
                spins[x] = uint.CreateTruncating(row[x]) >> shift;
        }
        GC.KeepAlive(this);
    }

    public override int Reflect(int x, int y, uint axis)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)x, (uint)Size.Width, nameof(x));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)Size.Length, nameof(y));
        var size = Move(x, y, CheckedAxis(axis) << _grid.Shift);
        GC.KeepAlive(this);
        return size;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ReflectAimed(int moves, ref RandomStream random)
    {
        var size = _grid.RingSize;
        for (var move = 0; move < moves; move++)
        {
            var (x, y) = NextSite(ref random);
            var spin = uint.CreateTruncating(_grid.Row(y)[x]);

            // The high half of the bits picks the jump, and the lowest bit its direction.
            var bits = random.NextBits();
            var jump = _axisSpacing * (_shortestJump + (uint)((bits >> 32) * _jumps >> 32));
            var image = TRing.Subtract(spin, (bits & 1) == 0 ? jump : TRing.Subtract(0, jump, size), size);

            // The axis that swaps a spin and its image is their sum.
            var axis = TRing.Subtract(image, TRing.Subtract(0, spin, size), size);
            Move(x, y, axis);
        }
        GC.KeepAlive(this);
    }

    public override void Overrelax()
    {
        Overrelaxation<T, TRing, TLanes>.Sweep(_grid);
        GC.KeepAlive(this);
    }

    public override Observation Measure()
    {
        var sample = _magnetometer.Measure();
        GC.KeepAlive(this);
        return sample;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override Observation MeasureQuickly()
    {
        var sample = _quickMagnetometer?.Measure() ?? _magnetometer.Measure();
        GC.KeepAlive(this);
        return sample;
    }

    internal override void ExpectClusters(int size) => _recentSpins = (long)MemoryInMoves * size;

    internal override void WriteRow(int y, ReadOnlySpan<uint> spins)
    {
        var row = _grid.RowSpan(y);
        for (var x = 0; x < row.Length; x++)
            row[x] = T.CreateTruncating(spins[x] << _grid.Shift);
        GC.KeepAlive(this);
    }

    internal override Span<byte> RowBytes(int y) => MemoryMarshal.AsBytes(_grid.RowSpan(y));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override long Reflect(int moves, ref RandomStream random, IClusterSizeRecorder? sizes, ClusterEstimator? estimator)
    {
        long total = 0;
        for (var move = 0; move < moves; move++)
        {
            var (x, y) = NextSite(ref random);
            var axis = _axisSpacing * (uint)((random.NextBits() >> 32) * _axes >> 32);

            var size = estimator is null ? Move(x, y, axis) : MoveAndEstimate(x, y, axis, estimator);
            sizes?.Record(size);
            total += size;
        }
        GC.KeepAlive(this);
        return total;
    }

    internal override void CountBonds(ReadOnlySpan<uint> axes, Span<uint> counts)
    {
        Span<uint> storedAxes = stackalloc uint[axes.Length];
        for (var i = 0; i < axes.Length; i++)
            storedAxes[i] = axes[i] << _grid.Shift;
        SquareBonds<T, TRing, TLanes>.Count(_grid, storedAxes, counts);
        GC.KeepAlive(this);
    }

    internal override void DecideBonds(OccupiedBonds bonds, ref RandomStream random)
    {
        bonds.CheckBelongsTo(Sites);
        SquareBonds<T, TRing, TLanes>.Decide(_grid, Ring.NextAxis(ref random) << _grid.Shift, bonds);
        GC.KeepAlive(this);
    }

    /// <summary>Copies narrow spins for as long as they fill whole vectors, and returns how many that were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Widen(T* stored, Span<uint> spins, int shift)
    {
        ref var first = ref MemoryMarshal.GetReference(spins);
        var x = 0;
        for (; TWords.Count >= Vector512<ulong>.Count && x + Vector512<uint>.Count <= spins.Length; x += Vector512<uint>.Count)
        {
            var wide = sizeof(T) == 1
                ? Avx512F.ConvertToVector512UInt32(Vector128.Load((byte*)(stored + x)))
                : Avx512F.ConvertToVector512UInt32(Vector256.Load((ushort*)(stored + x)));
            (wide >> shift).StoreUnsafe(ref first, (nuint)x);
        }
        for (; x + Vector<uint>.Count <= spins.Length; x += Vector<uint>.Count)
        {
            // The load runs on into the spare line behind the row.
            Assumption.Assert(Vector<byte>.Count <= CacheLine.Bytes);
            var bytes = Vector.Load((byte*)(stored + x));
            var wide = Vector.WidenLower(sizeof(T) == 1 ? Vector.WidenLower(bytes) : Vector.AsVectorUInt16(bytes));
            (wide >> shift).StoreUnsafe(ref first, (nuint)x);
        }
        return x;
    }

    // 32 bits each are plenty: the moves are exact for any odds of axes, and a site's odds are off by at most 2·10⁻⁶.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int X, int Y) NextSite(ref RandomStream random)
    {
        var bits = random.NextBits();
        return ((int)((uint)bits * (ulong)_grid.Width >> 32), (int)((bits >> 32) * (ulong)_grid.Length >> 32));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Move(int x, int y, uint axis)
    {
        var mean = (long)((ulong)_recentSpins / MemoryInMoves);
        Assumption.Assert((uint)x < _grid.Width && (uint)y < _grid.Length);
        var size = mean < _smallCluster || _byPatch is { IsWholeTorus: true }
            ? ReflectSmall(x, y, axis)
            : ReflectLarge(x, y, axis, mean);
        _recentSpins += size - mean;
        return size;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReflectSmall(int x, int y, uint axis) => _byPatch?.Reflect(x, y, axis) ?? _bySite.Reflect(x, y, axis);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReflectLarge(int x, int y, uint axis, long meanSize) => _bySite.ReflectIfAlone(x, y, axis)
        ? 1
        : _byWholeTorus?.Reflect(x, y, axis) ?? _byTile.Reflect(x, y, axis, expectLarge: meanSize > LargeCluster);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MoveAndEstimate(int x, int y, uint axis, ClusterEstimator estimator)
    {
        var size = _bySite.Reflect(x, y, axis);
        estimator.Add(_grid, _bySite.LastCluster(size), axis);
        return size;
    }
}

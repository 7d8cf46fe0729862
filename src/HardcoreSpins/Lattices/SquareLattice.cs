using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>The kernel for one spin type and one vector width: it joins the grid, the updates and the measurement.</summary>
internal sealed class SquareLattice<T, TRing, TLanes, TWords, TDoubles> : Lattice
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
    where TLanes : struct, ILanes<TLanes, T>
    where TWords : struct, ILanes<TWords, ulong>
    where TDoubles : struct, ILanes<TDoubles, double>
{
    // All three reflectors find the same cluster, so the mean size of the last few may pick the one that is quickest.
    private const int SmallCluster = 55, LargeCluster = 400, MemoryInMoves = 256;

    private readonly SpinGrid<T> _grid;
    private readonly PocketReflector<T, TRing> _bySite;
    private readonly TileReflector<T, TRing, TLanes, TWords> _byTile;
    private readonly Magnetometer<T, TDoubles> _magnetometer;
    private readonly PatchReflector<T, TRing>? _byPatch;
    private readonly ulong _axes;
    private readonly uint _axisSpacing;
    private long _recentSpins = MemoryInMoves * SmallCluster;

    public SquareLattice(Point point) : base(point)
    {
        var hasAvx2 = TWords.Count >= 4;
        _grid = new(point.Size, Ring);
        _bySite = new(_grid);
        _byPatch = hasAvx2 && Math.Min(_grid.Width, _grid.Length) >= Patch.Side ? new(_grid, _bySite) : null;
        _byTile = new(_grid);
        _magnetometer = new(_grid, Ring);
        (_axes, _axisSpacing) = (Ring.States, Ring.Unit << _grid.Shift);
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

    public override void ReadRow(int y, Span<uint> spins)
    {
        var row = _grid.RowSpan(y);
        var shift = _grid.Shift;
        if (typeof(T) == typeof(uint) && shift == 0)
            MemoryMarshal.Cast<T, uint>(row).CopyTo(spins);
        else
        {
            for (var x = 0; x < row.Length; x++)
                spins[x] = uint.CreateTruncating(row[x]) >> shift;
        }
        GC.KeepAlive(this);
    }

    public override int Reflect(int x, int y, uint axis)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)x, (uint)Size.Width, nameof(x));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)Size.Length, nameof(y));
        if (axis >= Ring.Size || axis % Ring.Unit != 0)
            throw new ArgumentOutOfRangeException(nameof(axis), "An axis is a multiple of the ring's unit, below its size.");
        var size = Move(x, y, axis << _grid.Shift);
        GC.KeepAlive(this);
        return size;
    }

    public override void Overrelax()
    {
        Overrelaxation<T, TRing, TLanes>.Sweep(_grid);
        GC.KeepAlive(this);
    }

    public override Sample Measure()
    {
        var sample = _magnetometer.Measure();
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
            // 32 bits each are plenty: the moves are exact for any odds of sites and axes.
            var site = random.NextBits();
            int x = (int)((uint)site * (ulong)_grid.Width >> 32), y = (int)((site >> 32) * (ulong)_grid.Length >> 32);
            var axis = _axisSpacing * (uint)((random.NextBits() >> 32) * _axes >> 32);

            var size = estimator is null ? Move(x, y, axis) : MoveAndEstimate(x, y, axis, estimator);
            sizes?.Record(size);
            total += size;
        }
        GC.KeepAlive(this);
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Move(int x, int y, uint axis)
    {
        var mean = (long)((ulong)_recentSpins / MemoryInMoves);
        var size = mean >= SmallCluster && _byPatch is not { IsWholeTorus: true } ? _byTile.Reflect(x, y, axis, mean > LargeCluster)
            : _byPatch?.Reflect(x, y, axis) ?? _bySite.Reflect(x, y, axis);
        _recentSpins += size - mean;
        return size;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MoveAndEstimate(int x, int y, uint axis, ClusterEstimator estimator)
    {
        var size = _bySite.Reflect(x, y, axis);
        estimator.Add(_grid, _bySite.LastCluster(size), axis);
        return size;
    }
}

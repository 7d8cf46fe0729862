using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The lattice of the <see cref="PeriodicKernel"/>: its spins, two cluster finders and a magnetometer.</summary>
internal sealed unsafe class PeriodicLattice : Lattice
{
    private const int MemoryInMoves = 256;

    private readonly Spins _spins;
    private readonly IMagnetometer _magnetometer;
    private readonly Pocket _pocket;
    private readonly ClusterModes _clusterModes;

    // A paramagnet never floods, and the paper's update never sweeps.
    private readonly Lazy<IFlood> _flood;
    private readonly Lazy<SweepOrder> _sweepOrder;

    // About how many sites of the pocket take as long as one flood.
    private readonly int _floodCost;

    // MemoryInMoves times the moving average of the cluster size.
    private long _recentSpins;

    // Where each row of an OccupiedBonds finds its spins and puts its bits. Only the percolation measurement needs it.
    private RowBond[]? _allBonds;

    public PeriodicLattice(Point point, Spins spins, IMagnetometer magnetometer, Func<IFlood> createFlood) : base(point)
    {
        _spins = spins;
        _magnetometer = magnetometer;
        _pocket = new(spins.Layout);
        _clusterModes = new(spins, magnetometer.Modes, point.Model.Components);
        _flood = new(createFlood);
        _sweepOrder = new(() => new(spins.Layout));
        var tileCells = Math.Min(Size.Sites, Size.Dimensions == 2 ? 64 * 64 : 32 * 32 * 32);
        _floodCost = 12 + tileCells * Sites.Geometry.Basis.Count / 20;
    }

    internal override int StoredRows => Sites.Rows * _spins.Planes;

    private RingSpins RingSpins =>
        _spins as RingSpins ?? throw new NotSupportedException("Spins of three or four components lie on no ring.");

    public override uint this[int x, int y] => KeptAlive(RingSpins.Row(y)[x]);

    public override void ReadRow(int y, Span<uint> spins)
    {
        RingSpins.Row(y).CopyTo(spins);
        GC.KeepAlive(this);
    }

    public override int Reflect(int x, int y, uint axis)
    {
        RingSpins.Axis = CheckedAxis(axis);
        return KeptAlive(Move(_spins.Layout.OffsetOf(x, y)));
    }

    public override int Reflect(int x, int y, ReadOnlySpan<double> normal)
    {
        if (_spins is not VectorSpins vectors)
            return base.Reflect(x, y, normal);
        vectors.SetMirror(normal);
        return KeptAlive(Move(_spins.Layout.OffsetOf(x, y)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ReflectAimed(int moves, ref RandomStream random)
    {
        for (var move = 0; move < moves; move++)
        {
            var site = NextSite(ref random);
            _spins.AimMirror(site, ref random);

            // A frustrated spin moves only if its cluster is that spin alone.
            if (!Point.Model.IsFrustrated)
                Move(site);
            else if (_spins.Grow(_pocket, site, limit: 1))
                ReflectPocket();
        }
        GC.KeepAlive(this);
    }

    public override void Overrelax()
    {
        _sweepOrder.Value.Sweep(_spins);
        GC.KeepAlive(this);
    }

    public override Observation Measure() => KeptAlive(_magnetometer.Measure());

    internal override void CountBonds(ReadOnlySpan<uint> axes, Span<uint> counts)
    {
        for (var i = 0; i < axes.Length; i++)
        {
            RingSpins.Axis = axes[i];
            counts[i] = (uint)_flood.Value.CountBonds();
        }
        GC.KeepAlive(this);
    }

    internal override long CountBonds(ref RandomStream random)
    {
        _spins.DrawMirror(ref random);
        return KeptAlive(_flood.Value.CountBonds());
    }

    internal override void DecideBonds(OccupiedBonds bonds, ref RandomStream random)
    {
        bonds.CheckBelongsTo(Sites);
        _allBonds ??= PlacesOf(bonds);
        _spins.DrawMirror(ref random);
        _spins.FindBonds(_allBonds, (byte*)bonds.Words, 0, Sites.Width);
        bonds.ClearBeyondWidth();
        GC.KeepAlive(this);
    }

    internal override void WriteStaggered(int x, int y, ReadOnlySpan<double> spin)
    {
        if (_spins is VectorSpins vectors)
            vectors.Write(_spins.Layout.OffsetOf(x, y), spin);
        else
            base.WriteStaggered(x, y, spin);
        GC.KeepAlive(this);
    }

    internal override void ReadStaggered(int x, int y, Span<double> spin)
    {
        if (_spins is VectorSpins vectors)
            vectors.Read(_spins.Layout.OffsetOf(x, y), spin);
        else
            base.ReadStaggered(x, y, spin);
        GC.KeepAlive(this);
    }

    internal override void ExpectClusters(int size) => _recentSpins = (long)MemoryInMoves * size;

    internal override void WriteRow(int y, ReadOnlySpan<uint> spins)
    {
        spins[..Size.Width].CopyTo(RingSpins.Row(y));
        GC.KeepAlive(this);
    }

    internal override Span<byte> RowBytes(int y) => _spins.RowBytes(y % _spins.Planes, y / _spins.Planes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override long Reflect(int moves, ref RandomStream random, IClusterSizeRecorder? sizes, ClusterEstimator? estimator)
    {
        long total = 0;
        for (var move = 0; move < moves; move++)
        {
            var site = NextSite(ref random);
            _spins.DrawMirror(ref random);
            var size = estimator is null ? Move(site) : MoveAndEstimate(site, estimator);
            sizes?.Record(size);
            total += size;
        }
        return KeptAlive(total);
    }

    private protected override bool KeepsConstraint()
    {
        if (_spins is not VectorSpins vectors)
            return base.KeepsConstraint();
        var width = Size.Width;
        var stride = _spins.Layout.Stride;
        foreach (var (row, otherRow, shift) in Sites.RowBonds())
        {
            for (var x = 0; x < width; x++)
            {
                if (!vectors.Allows(row * stride + x, otherRow * stride + (x + shift + width) % width))
                    return KeptAlive(false);
            }
        }
        return KeptAlive(true);
    }

    private RowBond[] PlacesOf(OccupiedBonds bonds)
    {
        var stride = _spins.Layout.Stride;
        var rowBytes = bonds.WordsPerRow * sizeof(ulong);
        var places = new RowBond[bonds.Rows.Length];
        foreach (var (index, row) in bonds.Rows.Index())
            places[index] = new(row.Row * stride, row.OtherRow * stride, row.Bond.To.X, index * rowBytes);
        return places;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextSite(ref RandomStream random) =>
        (int)random.NextBelow((ulong)Sites.Rows) * _spins.Layout.Stride + (int)random.NextBelow((ulong)Sites.Width);

    // Both finders give the same cluster, so recent sizes may decide how long the pocket tries. Where clusters are large, one
    // that has outgrown a few sites will most likely go on.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Move(int site)
    {
        var mean = _recentSpins / MemoryInMoves;
        var pocketLimit = _floodCost;
        if (4 * mean >= _floodCost)
            pocketLimit /= Size.Dimensions == 2 ? 32 : 12;
        var size = _spins.Grow(_pocket, site, pocketLimit) ? ReflectPocket() : _flood.Value.Reflect(site);
        _recentSpins += size - mean;
        return size;
    }

    private int MoveAndEstimate(int site, ClusterEstimator estimator)
    {
        _spins.Grow(_pocket, site, int.MaxValue);
        _clusterModes.AddTo(estimator, _pocket.Cluster);
        return ReflectPocket();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReflectPocket()
    {
        _spins.Reflect(_pocket.Cluster);
        return _pocket.Cluster.Length;
    }

    // The buffers are reached through pointers, which do not keep them alive.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T KeptAlive<T>(T result)
    {
        GC.KeepAlive(this);
        return result;
    }
}

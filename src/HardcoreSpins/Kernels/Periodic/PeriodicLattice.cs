using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The lattice of the <see cref="PeriodicKernel"/>: its spins, two cluster finders and a magnetometer.</summary>
internal sealed unsafe class PeriodicLattice : SpinsLattice
{
    private const int MemoryInMoves = 256;

    private readonly IMagnetometer _magnetometer;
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

    public PeriodicLattice(LatticeSample sample, Spins spins, IMagnetometer magnetometer, Func<IFlood> createFlood)
        : base(sample, spins, PocketFor(sample, spins.Layout))
    {
        _magnetometer = magnetometer;
        _clusterModes = new(sample, spins, magnetometer.Modes);
        _flood = new(createFlood);
        _sweepOrder = new(() => new(spins.Layout, sample.Mask));
        var tileCells = Math.Min(Size.Sites, Size.Dimensions == 2 ? 64 * 64 : 32 * 32 * 32);
        _floodCost = 12 + tileCells * Sites.Geometry.Basis.Count / 20;
    }

    public override void Overrelax()
    {
        _sweepOrder.Value.Sweep(Spins);
        GC.KeepAlive(this);
    }

    public override Observation Measure() => KeptAlive(_magnetometer.Measure());

    internal override void DecideBonds(OccupiedBonds bonds, ref RandomStream random)
    {
        bonds.CheckBelongsTo(Sites);
        _allBonds ??= PlacesOf(bonds);
        Spins.DrawMirror(ref random);
        Spins.FindBonds(_allBonds, (byte*)bonds.Words, 0, Sites.Width);
        bonds.ClearBeyondWidth();
        if (Mask is { } mask)
            bonds.ClearMissing(mask);
        GC.KeepAlive(this);
    }

    internal override void ExpectClusters(int size) => _recentSpins = (long)MemoryInMoves * size;

    // Both finders give the same cluster, so recent sizes may decide how long the pocket tries. Where clusters are large, one
    // that has outgrown a few sites will most likely go on.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int Move(int site)
    {
        var mean = _recentSpins / MemoryInMoves;
        var pocketLimit = _floodCost;
        if (4 * mean >= _floodCost)
            pocketLimit /= Size.Dimensions == 2 ? 32 : 12;
        var size = Spins.Grow(Pocket, site, pocketLimit) ? ReflectPocket() : _flood.Value.Reflect(site);
        _recentSpins += size - mean;
        return size;
    }

    protected override long CountBonds() => _flood.Value.CountBonds();

    protected override void Estimate(ReadOnlySpan<int> cluster, ClusterEstimator estimator) =>
        _clusterModes.AddTo(estimator, cluster);

    private static Pocket PocketFor(LatticeSample sample, RowLayout layout) =>
        Pocket.NeedsLists(layout.Sites.Geometry) ? new(layout, sample.Graph) : new(layout);

    private RowBond[] PlacesOf(OccupiedBonds bonds)
    {
        var stride = Spins.Layout.Stride;
        var rowBytes = bonds.WordsPerRow * sizeof(ulong);
        var places = new RowBond[bonds.Rows.Length];
        foreach (var (index, row) in bonds.Rows.Index())
            places[index] = new(row.Row * stride, row.OtherRow * stride, row.Bond.To.X, index * rowBytes);
        return places;
    }
}

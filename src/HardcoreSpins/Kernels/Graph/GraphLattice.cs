using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The lattice of the <see cref="GraphKernel"/>. Its rows are packed, so a site's offset is its number.</summary>
internal sealed class GraphLattice<TComponents> : SpinsLattice where TComponents : struct, ICount
{
    private readonly GraphMagnetometer<TComponents> _magnetometer;

    // Null for vector spins, and where the sites differ too much in their neighbours.
    private readonly RingPocket? _ringPocket;

    public GraphLattice(LatticeSample sample, Spins spins) : base(sample, spins, new(spins.Layout, sample.Graph))
    {
        _magnetometer = new(sample, spins);
        if (spins is RingSpins && RingPocket.Suits(sample.Graph))
            _ringPocket = new(sample.Graph);
    }

    public override void Overrelax()
    {
        Spins.Overrelax(Graph);
        GC.KeepAlive(this);
    }

    public override Observation Measure() => KeptAlive(_magnetometer.Measure());

    internal override void DecideBonds(OccupiedBonds bonds, ref RandomStream random) =>
        throw new NotSupportedException($"The bonds of {Sites.Geometry} do not lie in rows: decide those of its graph.");

    // There is one way to find a cluster, whatever its size.
    internal override void ExpectClusters(int size)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int Move(int site)
    {
        if (_ringPocket is not null && Graph.NeighboursOf(site).Length > 0)
            return ((RingSpins)Spins).Reflect(_ringPocket, site);
        Spins.Grow(Pocket, site, int.MaxValue);
        return ReflectPocket();
    }

    protected override long CountBonds() => Spins.FindBonds(Graph, occupied: []);

    protected override void Estimate(ReadOnlySpan<int> cluster, ClusterEstimator estimator) =>
        _magnetometer.AddTo(estimator, cluster);
}

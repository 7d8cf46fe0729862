namespace HardcoreSpins;

/// <summary>The kernel that runs every point, one site at a time along lists of neighbours.</summary>
internal sealed class GraphKernel : SpinsKernel
{
    public override string Name => "graph";

    protected override bool IsPacked => true;

    public override bool CanRun(Point point) => true;

    public override KernelCosts CostsOf(Point point)
    {
        var model = point.Model;
        var neighbours = model.Geometry.MeanNeighbours;
        var spinBytes = SpinBytes(model);

        // For each site: its spin, its components, its phase in each mode, its place in the pocket and its share of the bonds.
        var modes = 1 + TorusWaves.Of(point).Waves.Count;
        var siteBytes = spinBytes + sizeof(double) * (model.Components + 2 * modes) + 12 + (long)(12 * neighbours);

        // Beyond the caches, each step along a bond of a graph waits for the memory.
        var delay = model.Geometry.IsGraph && point.Sites > 200_000 ? 3 : 1;
        var perPocketSite = delay * (2 + neighbours * (model.IsVector ? 2.5 : 1));
        return new(
            SpinBytes: spinBytes,
            MemoryBytes: 100_000 + point.Sites * siteBytes + ListBytes(point),
            PerPocketSite: perPocketSite,
            PerFloodedSite: perPocketSite,
            PerSweptSite: perPocketSite,
            PerMeasuredSite: modes + delay * neighbours / 2);
    }

    // Every move goes site by site, so the estimators add little to it.
    public override double FewestDomainsForEstimators(double clusterSize) => 10;

    protected override SpinsLattice Assemble<TLanes, TWords, TDoubles, TComponents>(LatticeSample sample, Spins spins) =>
        new GraphLattice<TComponents>(sample, spins);
}

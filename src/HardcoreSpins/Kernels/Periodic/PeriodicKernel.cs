namespace HardcoreSpins;

/// <summary>
/// The kernel for any kind of spin on a lattice that repeats one cell in two or three dimensions, with short bonds. It works on
/// whole rows with vector instructions. Open boundaries and dilution are a <see cref="BondMask"/> on the rows' bonds.
/// </summary>
internal sealed class PeriodicKernel : SpinsKernel
{
    // The narrowest vector must hold a box of two by two rows of cells: see LinkPlan.
    private const int MostBondsOfCell = FloodCompiler.MostLinks / 2;

    public override string Name => "periodic";

    protected override bool IsPacked => false;

    public override bool CanRun(Point point) =>
        point.Model.Geometry is { Dimensions: >= 2, Reach: <= 1, Bonds.Count: <= MostBondsOfCell };

    public override KernelCosts CostsOf(Point point)
    {
        var model = point.Model;
        var size = point.Size;
        var layout = new RowLayout(point, IsPacked);
        var spinBytes = SpinBytes(model);

        // Besides the spins: a byte and some bits a site, tables for each row, and two layers of the magnetometer.
        var siteBytes = (spinBytes + 3) * layout.Offsets;
        var tableBytes = 300L * layout.Sites.Rows + (Pocket.NeedsLists(model.Geometry) ? ListBytes(point) : 0);
        var rowsInLayer = layout.Sites.Rows / (size.Dimensions == 3 ? size.Height : size.Length);
        var layerBytes = (2 * rowsInLayer + 30L) * sizeof(double) * model.Components * (size.Width + 10);

        // The times were measured with up to six neighbours a site.
        var crowding = Math.Max(1, model.Geometry.MeanNeighbours / 6);
        return new(
            SpinBytes: spinBytes,
            MemoryBytes: 300_000 + siteBytes + tableBytes + layerBytes,
            PerPocketSite: crowding * (model.IsVector ? 14 : 9),
            PerFloodedSite: crowding * (model.IsVector ? model.Components : 1) * (size.Dimensions == 3 ? 2.8 : 0.8),
            PerSweptSite: crowding * (model.IsVector ? 6 : 0.6),
            PerMeasuredSite: 1.6);
    }

    public override double FewestDomainsForEstimators(double clusterSize) => 20 + clusterSize / 3;

    protected override SpinsLattice Assemble<TLanes, TWords, TDoubles, TComponents>(LatticeSample sample, Spins spins)
    {
        Assumption.Check(CanRun(sample.Point) && spins.Layout.Stride % spins.Lanes == 0);
        return new PeriodicLattice(sample, spins, new PeriodicMagnetometer<TDoubles, TComponents>(sample, spins), Flood);

        // Words of 32 bits put twice as many rows into a vector.
        IFlood Flood() => sample.Point.Size.Width <= 32
            ? new LinkFlood<uint, TLanes>(spins, sample.Mask)
            : new LinkFlood<ulong, TWords>(spins, sample.Mask);
    }
}

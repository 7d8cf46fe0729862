namespace HardcoreSpins;

/// <summary>The kernel for any kind of spin on any lattice that repeats one cell round a torus.</summary>
internal sealed class PeriodicKernel : Kernel
{
    public override bool CanRun(Point point) => true;

    public override PeriodicLattice CreateLattice(Point point, InstructionSet instructions) => instructions switch
    {
        InstructionSet.Avx512 => Create<Lanes512<uint>, Lanes512<ulong>, Lanes512<double>>(point),
        InstructionSet.Avx2 => Create<Lanes256<uint>, Lanes256<ulong>, Lanes256<double>>(point),
        _ => Create<Lanes128<uint>, Lanes128<ulong>, Lanes128<double>>(point),
    };

    public override KernelCosts CostsOf(Point point)
    {
        var model = point.Model;
        var size = point.Size;
        var layout = new RowLayout(point, model.IsVector ? VectorSpins.SpinsPerLine : RingSpins.SpinsPerLine);
        long spinBytes = model.IsVector ? sizeof(double) * model.Components : sizeof(uint);

        // Besides the spins: a byte and some bits a site, tables for each row, and two layers of the magnetometer.
        var siteBytes = (spinBytes + 3) * layout.Offsets;
        var tableBytes = 300L * layout.Sites.Rows;
        var rowsInLayer = layout.Sites.Rows / (size.Dimensions == 3 ? size.Height : size.Length);
        var layerBytes = (2 * rowsInLayer + 30L) * sizeof(double) * model.Components * (size.Width + 10);
        return new(
            SpinBytes: spinBytes,
            MemoryBytes: 300_000 + siteBytes + tableBytes + layerBytes,
            PerPocketSite: model.IsVector ? 14 : 9,
            PerFloodedSite: (model.IsVector ? model.Components : 1) * (size.Dimensions == 3 ? 2.8 : 0.8),
            PerSweptSite: model.IsVector ? 6 : 0.6,
            PerMeasuredSite: 1.6);
    }

    public override double FewestDomainsForEstimators(double clusterSize) => 20 + clusterSize / 3;

    private static PeriodicLattice Create<TLanes, TWords, TDoubles>(Point point)
        where TLanes : unmanaged, ILanes<TLanes, uint>
        where TWords : unmanaged, ILanes<TWords, ulong>
        where TDoubles : struct, ILanes<TDoubles, double>
    {
        return point.Model switch
        {
            { Components: 4 } => LatticeOf<Four>(new VectorSpins<TDoubles, Four>(point)),
            { Components: 3 } => LatticeOf<Three>(new VectorSpins<TDoubles, Three>(point)),
            { IsClock: true } => LatticeOf<Two>(new RingSpins<PartialRing<uint>, TLanes, TDoubles>(point)),
            _ => LatticeOf<Two>(new RingSpins<FullRing<uint>, TLanes, TDoubles>(point)),
        };

        PeriodicLattice LatticeOf<TComponents>(Spins spins) where TComponents : struct, ICount =>
            new(point, spins, new PeriodicMagnetometer<TDoubles, TComponents>(point, spins), () => FloodOf(spins));

        // Words of 32 bits put twice as many rows into a vector.
        IFlood FloodOf(Spins spins) =>
            point.Size.Width <= 32 ? new LinkFlood<uint, TLanes>(spins) : new LinkFlood<ulong, TWords>(spins);
    }
}

namespace HardcoreSpins;

/// <summary>A kernel whose lattices hold <see cref="Spins"/>. This part chooses the vector width and the kind of spin.</summary>
internal abstract class SpinsKernel : Kernel
{
    /// <inheritdoc cref="RowLayout(Point, bool)"/>
    protected abstract bool IsPacked { get; }

    public sealed override SpinsLattice CreateLattice(LatticeSample sample, InstructionSet instructions) => instructions switch
    {
        InstructionSet.Avx512 => Create<Lanes512<uint>, Lanes512<ulong>, Lanes512<double>>(sample),
        InstructionSet.Avx2 => Create<Lanes256<uint>, Lanes256<ulong>, Lanes256<double>>(sample),
        _ => Create<Lanes128<uint>, Lanes128<ulong>, Lanes128<double>>(sample),
    };

    protected static long SpinBytes(Model model) => model.IsVector ? sizeof(double) * model.Components : sizeof(uint);

    /// <summary>Of a <see cref="SiteGraph"/> with its islands, and of a pocket on its lists.</summary>
    protected static long ListBytes(Point point) => (long)(point.Sites * (13 + 8 * point.Model.Geometry.MeanNeighbours));

    protected abstract SpinsLattice Assemble<TLanes, TWords, TDoubles, TComponents>(LatticeSample sample, Spins spins)
        where TLanes : unmanaged, ILanes<TLanes, uint>
        where TWords : unmanaged, ILanes<TWords, ulong>
        where TDoubles : struct, ILanes<TDoubles, double>
        where TComponents : struct, ICount;

    private SpinsLattice Create<TLanes, TWords, TDoubles>(LatticeSample sample)
        where TLanes : unmanaged, ILanes<TLanes, uint>
        where TWords : unmanaged, ILanes<TWords, ulong>
        where TDoubles : struct, ILanes<TDoubles, double>
    {
        var model = sample.Point.Model;
        var layout = new RowLayout(sample.Point, IsPacked);
        return model switch
        {
            { Components: 4 } => Assemble<TLanes, TWords, TDoubles, Four>(sample, new VectorSpins<TDoubles, Four>(model, layout)),
            { Components: 3 } =>
                Assemble<TLanes, TWords, TDoubles, Three>(sample, new VectorSpins<TDoubles, Three>(model, layout)),
            { IsClock: true } => OnRing(new RingSpins<PartialRing<uint>, TLanes, TDoubles>(model, layout)),
            _ => OnRing(new RingSpins<FullRing<uint>, TLanes, TDoubles>(model, layout)),
        };

        SpinsLattice OnRing(RingSpins spins) => Assemble<TLanes, TWords, TDoubles, Two>(sample, spins);
    }
}

using System.Numerics;

namespace HardcoreSpins;

/// <summary>The kernel that is tuned for XY and clock spins on the square lattice.</summary>
internal sealed class SquareKernel : Kernel
{
    public override string Name => "square";

    public override int LongestSideForSweeps => 56;

    public override bool CanRun(Point point) => point.Model.Geometry == Geometry.Square && !point.Model.IsVector;

    public override Lattice CreateLattice(LatticeSample sample, InstructionSet instructions) =>
        Create(sample.Point, instructions);

    public override KernelCosts CostsOf(Point point)
    {
        long sites = point.Sites;
        long spinBytes = SpinFormat.Of(Ring.Of(point.Model)).Bytes;
        var scratchBytes = 300_000 + 3 * sites / 2 + 512L * (point.Size.Width + point.Size.Length);
        return new(
            SpinBytes: spinBytes,
            MemoryBytes: sites * spinBytes + scratchBytes,
            PerPocketSite: 7,
            PerFloodedSite: 0.12 + 0.5 * point.Model.DeltaOverPi,
            PerSweptSite: 0.05 + 0.03 * spinBytes,
            PerMeasuredSite: 0.6);
    }

    public override double FewestDomainsForEstimators(double clusterSize) => Math.Min(60, 12 + clusterSize / 15);

    public override bool CanMeasureInSinglePrecision(Model model) => model.IsXY;

    private static Lattice Create(Point point, InstructionSet instructions) => SpinFormat.Of(Ring.Of(point.Model)) switch
    {
        { Bytes: 1, IsFull: true } => Create<byte, FullRing<byte>>(point, instructions),
        { Bytes: 1 } => Create<byte, PartialRing<byte>>(point, instructions),
        { Bytes: 2, IsFull: true } => Create<ushort, FullRing<ushort>>(point, instructions),
        { Bytes: 2 } => Create<ushort, PartialRing<ushort>>(point, instructions),
        { IsFull: true } => Create<uint, FullRing<uint>>(point, instructions),
        _ => Create<uint, PartialRing<uint>>(point, instructions),
    };

    private static Lattice Create<T, TRing>(Point point, InstructionSet instructions)
        where T : unmanaged, IBinaryInteger<T>
        where TRing : struct, IRingArithmetic<T>
    {
        return instructions switch
        {
            InstructionSet.Avx512 =>
                new SquareLattice<T, TRing, Lanes512<T>, Lanes512<ulong>, Lanes512<double>, Lanes512<float>>(point),
            InstructionSet.Avx2 =>
                new SquareLattice<T, TRing, Lanes256<T>, Lanes256<ulong>, Lanes256<double>, Lanes256<float>>(point),
            _ =>
                new SquareLattice<T, TRing, Lanes128<T>, Lanes128<ulong>, Lanes128<double>, Lanes128<float>>(point),
        };
    }
}

using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>Picks the kernel's type arguments for a model and an instruction set.</summary>
internal static class LatticeFactory
{
    public static InstructionSet Best =>
        Vector512.IsHardwareAccelerated && Avx512BW.IsSupported ? InstructionSet.Avx512
        : Avx2.IsSupported ? InstructionSet.Avx2
        : InstructionSet.Portable;

    /// <summary>Whether a model runs on <see cref="SquareLattice{T, TRing, TLanes, TWords, TDoubles, TFloats}"/>.</summary>
    public static bool HasTunedKernel(Model model) => model.Geometry == Geometry.Square && !model.IsVector;

    /// <summary>A lattice whose spins are yet to be written.</summary>
    public static Lattice Create(Point point, InstructionSet instructions) =>
        HasTunedKernel(point.Model) ? Tuned(point, instructions) : General(point, instructions);

    public static GeneralLattice General(Point point, InstructionSet instructions) => instructions switch
    {
        InstructionSet.Avx512 => General<Lanes512<uint>, Lanes512<ulong>, Lanes512<double>>(point),
        InstructionSet.Avx2 => General<Lanes256<uint>, Lanes256<ulong>, Lanes256<double>>(point),
        _ => General<Lanes128<uint>, Lanes128<ulong>, Lanes128<double>>(point),
    };

    private static GeneralLattice General<TLanes, TWords, TDoubles>(Point point)
        where TLanes : unmanaged, ILanes<TLanes, uint>
        where TWords : unmanaged, ILanes<TWords, ulong>
        where TDoubles : struct, ILanes<TDoubles, double>
    {
        return point.Model switch
        {
            { Components: 4 } => Of<Four>(new VectorSpins<TDoubles, Four>(point)),
            { Components: 3 } => Of<Three>(new VectorSpins<TDoubles, Three>(point)),
            { IsClock: true } => Of<Two>(new RingSpins<PartialRing<uint>, TLanes, TDoubles>(point)),
            _ => Of<Two>(new RingSpins<FullRing<uint>, TLanes, TDoubles>(point)),
        };

        GeneralLattice Of<TCount>(Spins spins) where TCount : struct, ICount => new(
            point, spins, new WaveMeter<TDoubles, TCount>(point, spins),
            () => point.Size.Width <= 32 ? new LinkFlood<uint, TLanes>(spins) : new LinkFlood<ulong, TWords>(spins));
    }

    private static Lattice Tuned(Point point, InstructionSet instructions) => SpinFormat.Of(Ring.Of(point.Model)) switch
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
        where TRing : struct, IRingArithmetic<T> => instructions switch
        {
            InstructionSet.Avx512 =>
                new SquareLattice<T, TRing, Lanes512<T>, Lanes512<ulong>, Lanes512<double>, Lanes512<float>>(point),
            InstructionSet.Avx2 =>
                new SquareLattice<T, TRing, Lanes256<T>, Lanes256<ulong>, Lanes256<double>, Lanes256<float>>(point),
            _ =>
                new SquareLattice<T, TRing, Lanes128<T>, Lanes128<ulong>, Lanes128<double>, Lanes128<float>>(point),
        };
}

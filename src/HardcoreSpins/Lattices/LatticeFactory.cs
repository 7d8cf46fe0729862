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

    /// <summary>A lattice with every spin at 0.</summary>
    public static Lattice Create(Point point, InstructionSet instructions) => SpinFormat.Of(Ring.Of(point.Model)) switch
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
            InstructionSet.Avx512 => new SquareLattice<T, TRing, Lanes512<T>, Lanes512<ulong>, Lanes512<double>>(point),
            InstructionSet.Avx2 => new SquareLattice<T, TRing, Lanes256<T>, Lanes256<ulong>, Lanes256<double>>(point),
            _ => new SquareLattice<T, TRing, Lanes128<T>, Lanes128<ulong>, Lanes128<double>>(point),
        };
}

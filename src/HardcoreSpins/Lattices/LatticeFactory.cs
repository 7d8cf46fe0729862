using System.Numerics;

namespace HardcoreSpins;

/// <summary>Picks the kernel's type arguments for a model and an instruction set.</summary>
internal static class LatticeFactory
{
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
        where TRing : struct, IRingArithmetic<T> => instructions.VectorBits switch
        {
            512 => new SquareLattice<T, TRing, Lanes512<T>, Lanes512<double>>(point, instructions.BitDeposit),
            256 => new SquareLattice<T, TRing, Lanes256<T>, Lanes256<double>>(point, instructions.BitDeposit),
            _ => new SquareLattice<T, TRing, Lanes128<T>, Lanes128<double>>(point, instructions.BitDeposit),
        };
}

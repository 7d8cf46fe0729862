using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>Makes lattices on whichever <see cref="Kernel"/> runs their point.</summary>
internal static class LatticeFactory
{
    /// <summary>The widest instruction set that this processor runs well.</summary>
    public static InstructionSet Best
    {
        get
        {
            if (Vector512.IsHardwareAccelerated && Avx512BW.IsSupported)
                return InstructionSet.Avx512;
            return Avx2.IsSupported ? InstructionSet.Avx2 : InstructionSet.Portable;
        }
    }

    /// <summary>A lattice whose spins are yet to be written.</summary>
    public static Lattice Create(Point point, InstructionSet instructions, Disorder disorder = default) =>
        Kernel.For(point).CreateLattice(new(point, disorder), instructions);
}

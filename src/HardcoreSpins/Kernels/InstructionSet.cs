namespace HardcoreSpins;

/// <summary>The variants of the kernel. All give the same bits.</summary>
internal enum InstructionSet
{
    Portable,
    Avx2,
    Avx512,
}

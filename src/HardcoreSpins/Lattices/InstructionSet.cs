using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>Which variant of the kernel runs. All give the same bits.</summary>
/// <param name="VectorBits">128, 256 or 512.</param>
/// <param name="BitDeposit">Whether to use BMI2's <c>pext</c> and <c>pdep</c>.</param>
internal readonly record struct InstructionSet(int VectorBits, bool BitDeposit)
{
    public static InstructionSet Portable => new(128, false);

    public static InstructionSet Best { get; } = new(
        Vector512.IsHardwareAccelerated && Avx512BW.IsSupported ? 512 : Avx2.IsSupported ? 256 : 128,
        Bmi2.X64.IsSupported && !HasSlowBitDeposit());

    // AMD processors before Zen 3 (family 0x19) run pext and pdep in microcode, a hundred times slower.
    private static bool HasSlowBitDeposit()
    {
        const int auth = 0x68747541, hygo = 0x6F677948;
        var signature = X86Base.CpuId(1, 0).Eax;
        var family = (signature >> 8 & 0xF) + (signature >> 20 & 0xFF);
        return X86Base.CpuId(0, 0).Ebx is auth or hygo && family < 0x19;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>Functions of three bits, each of which is one instruction on AVX-512.</summary>
internal static class TernaryLogic
{
    // The instruction takes a truth table. Applying a function to these three patterns gives its table.
    private const byte A = 0xF0, B = 0xCC, C = 0xAA;

    /// <summary>a | (b &amp; c).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> OrAnd<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c) =>
        Avx512F.TernaryLogic(a.AsUInt64(), b.AsUInt64(), c.AsUInt64(), A | (B & C)).As<ulong, T>();

    /// <summary>a | (b ^ c).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> OrXor<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c) =>
        Avx512F.TernaryLogic(a.AsUInt64(), b.AsUInt64(), c.AsUInt64(), A | (B ^ C)).As<ulong, T>();

    /// <summary>a | b | c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<uint> Or(Vector512<uint> a, Vector512<uint> b, Vector512<uint> c) =>
        Avx512F.TernaryLogic(a, b, c, A | B | C);
}

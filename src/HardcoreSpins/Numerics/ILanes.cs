using System.Diagnostics.CodeAnalysis;

namespace HardcoreSpins;

/// <summary>
/// A vector of any width. The kernels are written once against this, and the JIT compiles each of them separately for every
/// struct that implements it.
/// </summary>
internal unsafe interface ILanes<TSelf, T> where TSelf : struct, ILanes<TSelf, T> where T : unmanaged
{
    static abstract int Count { get; }

    T First { get; }

    /// <summary>For lanes of integers only: a sum of doubles would depend on the width.</summary>
    T Sum { get; }

    static abstract TSelf Broadcast(T value);

    static abstract TSelf Load(T* source);

    /// <summary>
    /// For lanes of doubles: loads and converts <see cref="Count"/> integers. 32-bit ones are read as signed, and may also go
    /// into lanes of floats.
    /// </summary>
    static abstract TSelf Convert<TInteger>(TInteger* source) where TInteger : unmanaged;

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator |(TSelf a, TSelf b);

    static abstract TSelf operator ^(TSelf a, TSelf b);

    static abstract TSelf operator <<(TSelf a, int bits);

    static abstract TSelf operator >>>(TSelf a, int bits);

    /// <summary>For lanes of 8 bytes.</summary>
    static abstract TSelf RotateRight(TSelf a, [ConstantExpected] byte bits);

    /// <summary>a | (b &amp; c), which is one instruction on AVX-512.</summary>
    static abstract TSelf OrAnd(TSelf a, TSelf b, TSelf c);

    /// <summary>a | (b ^ c), likewise.</summary>
    static abstract TSelf OrXor(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>For lanes of doubles: the nearest integers.</summary>
    static abstract TSelf Round(TSelf a);

    /// <summary>Bit i tells whether lane i of <paramref name="a"/> is above lane i of <paramref name="b"/>.</summary>
    static abstract ulong AboveBits(TSelf a, TSelf b);

    /// <summary>The same for integers of up to 4 bytes, read as signed.</summary>
    static abstract ulong SignedAboveBits(TSelf a, TSelf b);

    /// <summary>For lanes of 4 or 8 bytes: ones in lane i if bit i is set, and otherwise zeros.</summary>
    static abstract TSelf Mask(ulong bits);

    /// <summary>The i-th 32 bits of the result are those of <paramref name="a"/> at index i of the given ones.</summary>
    static abstract TSelf Permute(TSelf a, uint* indices);

    /// <summary>Bit i tells whether lane i is not zero.</summary>
    static abstract ulong NonZeroBits(TSelf a);

    /// <summary>
    /// Each lane's predecessor: the last lane of <paramref name="before"/>, then all but the last of <paramref name="a"/>.
    /// </summary>
    static abstract TSelf PreviousOf(TSelf before, TSelf a);

    /// <summary>
    /// Each lane's successor: all but the first lane of <paramref name="a"/>, then the first of <paramref name="after"/>.
    /// </summary>
    static abstract TSelf NextOf(TSelf a, TSelf after);

    /// <summary>Lane i comes from <paramref name="set"/> if bit i is set, and otherwise from <paramref name="clear"/>.</summary>
    /// <param name="bits">Up to three bytes beyond the lanes' own are read.</param>
    /// <param name="firstBit">Where in the first byte the bits begin. Only vectors of under eight lanes look at it.</param>
    static abstract TSelf SelectByBits(byte* bits, int firstBit, TSelf set, TSelf clear);

    /// <summary>
    /// Takes <paramref name="set"/> where <paramref name="mask"/> has ones, and <paramref name="clear"/> elsewhere.
    /// </summary>
    static abstract TSelf Select(TSelf mask, TSelf set, TSelf clear);

    void Store(T* destination);
}

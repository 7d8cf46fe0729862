using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HardcoreSpins;

/// <summary>Subtraction modulo the ring's size, without a branch, on spins stored as <typeparamref name="T"/>.</summary>
internal interface IRingArithmetic<T> where T : unmanaged
{
    /// <summary>Adding this to two points lets a signed comparison order them. Only AVX-512 has an unsigned one.</summary>
    static abstract uint SignOffset { get; }

    static abstract uint Subtract(uint a, uint b, uint size);

    static abstract TLanes Subtract<TLanes>(TLanes a, TLanes b, TLanes size) where TLanes : struct, ILanes<TLanes, T>;

    /// <summary>For spins that were widened to 32 bits, but keep the units in which they are stored.</summary>
    static abstract Vector256<uint> SubtractWidened(Vector256<uint> a, Vector256<uint> b, Vector256<uint> size);
}

/// <summary>A ring whose size is a power of two, stretched to fill the integer type, so that overflow does the modulo.</summary>
internal readonly unsafe struct FullRing<T> : IRingArithmetic<T> where T : unmanaged
{
    public static uint SignOffset => 1u << (8 * sizeof(T) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Subtract(uint a, uint b, uint size) => (a - b) & (uint.MaxValue >> (32 - 8 * sizeof(T)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Subtract<TLanes>(TLanes a, TLanes b, TLanes size) where TLanes : struct, ILanes<TLanes, T> => a - b;

    // A narrower spin no longer overflows once it is widened, so its ring is a partial one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> SubtractWidened(Vector256<uint> a, Vector256<uint> b, Vector256<uint> size) =>
        sizeof(T) == sizeof(uint) ? a - b : Vector256.Min(a - b, a - b + size);
}

/// <summary>A ring that fills at most half of the integer type.</summary>
internal readonly struct PartialRing<T> : IRingArithmetic<T> where T : unmanaged
{
    public static uint SignOffset => 0;

    // The shift gives all ones where the difference went below zero, and then the size is added.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Subtract(uint a, uint b, uint size) => a - b + (size & (uint)((int)(a - b) >> 31));

    // A difference that went below zero is huge as an unsigned number, and adding the size makes it small again.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Subtract<TLanes>(TLanes a, TLanes b, TLanes size) where TLanes : struct, ILanes<TLanes, T>
    {
        var difference = a - b;
        return TLanes.Min(difference, difference + size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> SubtractWidened(Vector256<uint> a, Vector256<uint> b, Vector256<uint> size) =>
        Vector256.Min(a - b, a - b + size);
}

using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>AVX2.</summary>
internal readonly unsafe struct Lanes256<T>(Vector256<T> lanes) : ILanes<Lanes256<T>, T> where T : unmanaged
{
    private readonly Vector256<T> _lanes = lanes;

    public static int Count => Vector256<T>.Count;

    public T First => _lanes.ToScalar();

    public T Sum => Vector256.Sum(_lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Broadcast(T value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Load(T* source) => new(Vector256.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Convert<TInteger>(TInteger* source) where TInteger : unmanaged
    {
        if (typeof(T) == typeof(float))
            return new(Vector256.ConvertToSingle(Vector256.Load((int*)source)).As<float, T>());
        var integers = LoadAsInt32(source);
        return new(Avx.ConvertToVector256Double(integers).As<double, T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator +(Lanes256<T> a, Lanes256<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator -(Lanes256<T> a, Lanes256<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator *(Lanes256<T> a, Lanes256<T> b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator /(Lanes256<T> a, Lanes256<T> b) => new(a._lanes / b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator &(Lanes256<T> a, Lanes256<T> b) => new(a._lanes & b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator |(Lanes256<T> a, Lanes256<T> b) => new(a._lanes | b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator ^(Lanes256<T> a, Lanes256<T> b) => new(a._lanes ^ b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator <<(Lanes256<T> a, int bits) => new(a._lanes << bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator >>>(Lanes256<T> a, int bits) => new(a._lanes >>> bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> RotateRight(Lanes256<T> a, [ConstantExpected] byte bits) => a >>> bits | a << (64 - bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> OrAnd(Lanes256<T> a, Lanes256<T> b, Lanes256<T> c) => a | (b & c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> OrXor(Lanes256<T> a, Lanes256<T> b, Lanes256<T> c) => a | (b ^ c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Min(Lanes256<T> a, Lanes256<T> b) => new(Vector256.Min(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Max(Lanes256<T> a, Lanes256<T> b) => new(Vector256.Max(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Round(Lanes256<T> a) => new(Vector256.Round(a._lanes.AsDouble()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AboveBits(Lanes256<T> a, Lanes256<T> b) =>
        Vector256.GreaterThan(a._lanes, b._lanes).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong SignedAboveBits(Lanes256<T> a, Lanes256<T> b) => sizeof(T) switch
    {
        1 => Vector256.GreaterThan(a._lanes.AsSByte(), b._lanes.AsSByte()).ExtractMostSignificantBits(),
        2 => Vector256.GreaterThan(a._lanes.AsInt16(), b._lanes.AsInt16()).ExtractMostSignificantBits(),
        _ => Vector256.GreaterThan(a._lanes.AsInt32(), b._lanes.AsInt32()).ExtractMostSignificantBits(),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Mask(ulong bits)
    {
        Assumption.Assert(sizeof(T) is 4 or 8);
        var narrow = LaneBits.Own256<uint>();
        var wide = Vector256.Create(1UL, 2, 4, 8);
        return new(sizeof(T) == 4
            ? Vector256.Equals(Vector256.Create((uint)bits) & narrow, narrow).As<uint, T>()
            : Vector256.Equals(Vector256.Create(bits) & wide, wide).As<ulong, T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Permute(Lanes256<T> a, uint* indices) =>
        new(Avx2.PermuteVar8x32(a._lanes.AsUInt32(), Vector256.Load(indices)).As<uint, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong NonZeroBits(Lanes256<T> a) =>
        (~Vector256.Equals(a._lanes, Vector256<T>.Zero)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> PreviousOf(Lanes256<T> before, Lanes256<T> a) => sizeof(T) switch
    {
        8 => new(Avx2.AlignRight(a._lanes.AsByte(), MiddleOf(before, a), 8).As<byte, T>()),
        4 => new(Avx2.AlignRight(a._lanes.AsByte(), MiddleOf(before, a), 12).As<byte, T>()),
        2 => new(Avx2.AlignRight(a._lanes.AsByte(), MiddleOf(before, a), 14).As<byte, T>()),
        _ => new(Avx2.AlignRight(a._lanes.AsByte(), MiddleOf(before, a), 15).As<byte, T>()),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> NextOf(Lanes256<T> a, Lanes256<T> after) => sizeof(T) switch
    {
        8 => new(Avx2.AlignRight(MiddleOf(a, after), a._lanes.AsByte(), 8).As<byte, T>()),
        4 => new(Avx2.AlignRight(MiddleOf(a, after), a._lanes.AsByte(), 4).As<byte, T>()),
        2 => new(Avx2.AlignRight(MiddleOf(a, after), a._lanes.AsByte(), 2).As<byte, T>()),
        _ => new(Avx2.AlignRight(MiddleOf(a, after), a._lanes.AsByte(), 1).As<byte, T>()),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> SelectByBits(byte* bits, int firstBit, Lanes256<T> set, Lanes256<T> clear)
    {
        Assumption.Assert(sizeof(T) <= 4);

        // Give each lane a copy of the bits around its own, and test its own or move it to the sign.
        if (sizeof(T) == 4)
        {
            var signs = Avx2.ShiftLeftLogicalVariable(
                Avx2.BroadcastScalarToVector256((uint*)bits), Vector256.Create(31u, 30, 29, 28, 27, 26, 25, 24));
            return new(Avx.BlendVariable(clear._lanes.AsSingle(), set._lanes.AsSingle(), signs.AsSingle()).As<float, T>());
        }
        var copies = sizeof(T) == 2 ? Avx2.BroadcastScalarToVector256((ushort*)bits).As<ushort, T>()
            : Avx2.Shuffle(Avx2.BroadcastScalarToVector256((uint*)bits).AsByte(), LaneBits.ByteOfLane256()).As<byte, T>();
        var unset = Vector256.Equals(copies & LaneBits.Own256<T>(), Vector256<T>.Zero);
        return new(Vector256.ConditionalSelect(unset, clear._lanes, set._lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Select(Lanes256<T> mask, Lanes256<T> set, Lanes256<T> clear) =>
        new(Vector256.ConditionalSelect(mask._lanes, set._lanes, clear._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination) => _lanes.Store(destination);

    // Bytes shift only within 16-byte halves, so each half is first paired with the one before or after it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> MiddleOf(Lanes256<T> low, Lanes256<T> high) =>
        Avx2.Permute2x128(low._lanes.AsByte(), high._lanes.AsByte(), 0x21);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> LoadAsInt32<TInteger>(TInteger* source) where TInteger : unmanaged
    {
        if (sizeof(TInteger) == 1)
            return Sse41.ConvertToVector128Int32((byte*)source);
        if (sizeof(TInteger) == 2)
            return Sse41.ConvertToVector128Int32((ushort*)source);
        return Vector128.Load((int*)source);
    }
}

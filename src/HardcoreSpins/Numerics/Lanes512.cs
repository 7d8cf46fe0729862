using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Lanes512<T>(Vector512<T> lanes) : ILanes<Lanes512<T>, T> where T : unmanaged
{
    private readonly Vector512<T> _lanes = lanes;

    public static int Count => Vector512<T>.Count;

    public T First => _lanes.ToScalar();

    public T Sum => Vector512.Sum(_lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Broadcast(T value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Load(T* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Convert<TInteger>(TInteger* source) where TInteger : unmanaged
    {
        if (typeof(T) == typeof(float))
            return new(Vector512.ConvertToSingle(Vector512.Load((int*)source)).As<float, T>());
        var integers = LoadAsInt32(source);
        return new(Avx512F.ConvertToVector512Double(integers).As<double, T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator +(Lanes512<T> a, Lanes512<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator -(Lanes512<T> a, Lanes512<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator *(Lanes512<T> a, Lanes512<T> b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator /(Lanes512<T> a, Lanes512<T> b) => new(a._lanes / b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator &(Lanes512<T> a, Lanes512<T> b) => new(a._lanes & b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator |(Lanes512<T> a, Lanes512<T> b) => new(a._lanes | b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator ^(Lanes512<T> a, Lanes512<T> b) => new(a._lanes ^ b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator <<(Lanes512<T> a, int bits) => new(a._lanes << bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator >>>(Lanes512<T> a, int bits) => new(a._lanes >>> bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> RotateRight(Lanes512<T> a, [ConstantExpected] byte bits) =>
        new(Avx512F.RotateRight(a._lanes.AsUInt64(), bits).As<ulong, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> OrAnd(Lanes512<T> a, Lanes512<T> b, Lanes512<T> c) =>
        new(TernaryLogic.OrAnd(a._lanes, b._lanes, c._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> OrXor(Lanes512<T> a, Lanes512<T> b, Lanes512<T> c) =>
        new(TernaryLogic.OrXor(a._lanes, b._lanes, c._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Min(Lanes512<T> a, Lanes512<T> b) => new(Vector512.Min(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Max(Lanes512<T> a, Lanes512<T> b) => new(Vector512.Max(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Round(Lanes512<T> a) => new(Vector512.Round(a._lanes.AsDouble()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AboveBits(Lanes512<T> a, Lanes512<T> b) =>
        Vector512.GreaterThan(a._lanes, b._lanes).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong SignedAboveBits(Lanes512<T> a, Lanes512<T> b) => sizeof(T) switch
    {
        1 => Vector512.GreaterThan(a._lanes.AsSByte(), b._lanes.AsSByte()).ExtractMostSignificantBits(),
        2 => Vector512.GreaterThan(a._lanes.AsInt16(), b._lanes.AsInt16()).ExtractMostSignificantBits(),
        _ => Vector512.GreaterThan(a._lanes.AsInt32(), b._lanes.AsInt32()).ExtractMostSignificantBits(),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Mask(ulong bits)
    {
        Assumption.Assert(sizeof(T) is 4 or 8);
        var narrow = LaneBits.Own512<uint>();
        var wide = Vector512.Create(1UL, 2, 4, 8, 16, 32, 64, 128);
        return new(sizeof(T) == 4
            ? Vector512.Equals(Vector512.Create((uint)bits) & narrow, narrow).As<uint, T>()
            : Vector512.Equals(Vector512.Create(bits) & wide, wide).As<ulong, T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Permute(Lanes512<T> a, uint* indices) =>
        new(Avx512F.PermuteVar16x32(a._lanes.AsUInt32(), Vector512.Load(indices)).As<uint, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong NonZeroBits(Lanes512<T> a) =>
        (~Vector512.Equals(a._lanes, Vector512<T>.Zero)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> PreviousOf(Lanes512<T> before, Lanes512<T> a) => sizeof(T) switch
    {
        8 => new(Avx512F.AlignRight64(a._lanes.AsUInt64(), before._lanes.AsUInt64(), 7).As<ulong, T>()),
        4 => new(Avx512F.AlignRight32(a._lanes.AsUInt32(), before._lanes.AsUInt32(), 15).As<uint, T>()),
        2 => new(Avx512BW.AlignRight(a._lanes.AsByte(), BlocksFrom(before, a, previous: true), 14).As<byte, T>()),
        _ => new(Avx512BW.AlignRight(a._lanes.AsByte(), BlocksFrom(before, a, previous: true), 15).As<byte, T>()),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> NextOf(Lanes512<T> a, Lanes512<T> after) => sizeof(T) switch
    {
        8 => new(Avx512F.AlignRight64(after._lanes.AsUInt64(), a._lanes.AsUInt64(), 1).As<ulong, T>()),
        4 => new(Avx512F.AlignRight32(after._lanes.AsUInt32(), a._lanes.AsUInt32(), 1).As<uint, T>()),
        2 => new(Avx512BW.AlignRight(BlocksFrom(a, after, previous: false), a._lanes.AsByte(), 2).As<byte, T>()),
        _ => new(Avx512BW.AlignRight(BlocksFrom(a, after, previous: false), a._lanes.AsByte(), 1).As<byte, T>()),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> SelectByBits(byte* bits, int firstBit, Lanes512<T> set, Lanes512<T> clear)
    {
        Assumption.Assert(sizeof(T) <= 4);

        // Give each lane a copy of the bits around its own, and test its own.
        var copies = CopiesOf(bits);
        var unset = Vector512.Equals(copies & LaneBits.Own512<T>(), Vector512<T>.Zero);
        return new(Vector512.ConditionalSelect(unset, clear._lanes, set._lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Select(Lanes512<T> mask, Lanes512<T> set, Lanes512<T> clear) =>
        new(Vector512.ConditionalSelect(mask._lanes, set._lanes, clear._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination) => _lanes.Store(destination);

    // Bytes shift only within 16-byte blocks, so each block is first paired with the one before or after it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<byte> BlocksFrom(Lanes512<T> low, Lanes512<T> high, bool previous) => previous
        ? Avx512F.AlignRight64(high._lanes.AsUInt64(), low._lanes.AsUInt64(), 6).AsByte()
        : Avx512F.AlignRight64(high._lanes.AsUInt64(), low._lanes.AsUInt64(), 2).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> LoadAsInt32<TInteger>(TInteger* source) where TInteger : unmanaged
    {
        if (sizeof(TInteger) == 1)
            return Avx2.ConvertToVector256Int32((byte*)source);
        if (sizeof(TInteger) == 2)
            return Avx2.ConvertToVector256Int32((ushort*)source);
        return Vector256.Load((int*)source);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> CopiesOf(byte* bits)
    {
        if (sizeof(T) == 4)
            return Vector512.Create(*(uint*)bits).As<uint, T>();
        if (sizeof(T) == 2)
            return Avx512BW.Shuffle(Vector512.Create(*(uint*)bits).AsByte(), LaneBits.PairOfLane512()).As<byte, T>();
        return Avx512BW.Shuffle(Vector512.Create(*(ulong*)bits).AsByte(), LaneBits.ByteOfLane512()).As<byte, T>();
    }
}

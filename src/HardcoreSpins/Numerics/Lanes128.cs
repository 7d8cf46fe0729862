using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HardcoreSpins;

/// <summary>The portable path: SSE, Arm's NEON, or the runtime's own scalar loops.</summary>
internal readonly unsafe struct Lanes128<T>(Vector128<T> lanes) : ILanes<Lanes128<T>, T> where T : unmanaged
{
    private readonly Vector128<T> _lanes = lanes;

    public static int Count => Vector128<T>.Count;

    public T First => _lanes.ToScalar();

    public T Sum => Vector128.Sum(_lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> Broadcast(T value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> Load(T* source) => new(Vector128.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> Convert<TInteger>(TInteger* source) where TInteger : unmanaged
    {
        if (typeof(T) == typeof(float))
            return new(Vector128.ConvertToSingle(Vector128.Load((int*)source)).As<float, T>());
        var doubles = LoadAsDoubles(source);
        return new(doubles.As<double, T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator +(Lanes128<T> a, Lanes128<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator -(Lanes128<T> a, Lanes128<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator *(Lanes128<T> a, Lanes128<T> b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator /(Lanes128<T> a, Lanes128<T> b) => new(a._lanes / b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator &(Lanes128<T> a, Lanes128<T> b) => new(a._lanes & b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator |(Lanes128<T> a, Lanes128<T> b) => new(a._lanes | b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator ^(Lanes128<T> a, Lanes128<T> b) => new(a._lanes ^ b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator <<(Lanes128<T> a, int bits) => new(a._lanes << bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator >>>(Lanes128<T> a, int bits) => new(a._lanes >>> bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> RotateRight(Lanes128<T> a, [ConstantExpected] byte bits) => a >>> bits | a << (64 - bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> OrAnd(Lanes128<T> a, Lanes128<T> b, Lanes128<T> c) => a | (b & c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> OrXor(Lanes128<T> a, Lanes128<T> b, Lanes128<T> c) => a | (b ^ c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> Min(Lanes128<T> a, Lanes128<T> b) => new(Vector128.Min(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> Max(Lanes128<T> a, Lanes128<T> b) => new(Vector128.Max(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> Round(Lanes128<T> a) => new(Vector128.Round(a._lanes.AsDouble()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AboveBits(Lanes128<T> a, Lanes128<T> b) =>
        Vector128.GreaterThan(a._lanes, b._lanes).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong SignedAboveBits(Lanes128<T> a, Lanes128<T> b) => sizeof(T) switch
    {
        1 => Vector128.GreaterThan(a._lanes.AsSByte(), b._lanes.AsSByte()).ExtractMostSignificantBits(),
        2 => Vector128.GreaterThan(a._lanes.AsInt16(), b._lanes.AsInt16()).ExtractMostSignificantBits(),
        _ => Vector128.GreaterThan(a._lanes.AsInt32(), b._lanes.AsInt32()).ExtractMostSignificantBits(),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> Mask(ulong bits)
    {
        Assumption.Assert(sizeof(T) is 4 or 8);
        var narrow = LaneBits.Own128<uint>();
        var wide = Vector128.Create(1UL, 2);
        return new(sizeof(T) == 4
            ? Vector128.Equals(Vector128.Create((uint)bits) & narrow, narrow).As<uint, T>()
            : Vector128.Equals(Vector128.Create(bits) & wide, wide).As<ulong, T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> Permute(Lanes128<T> a, uint* indices) =>
        new(Vector128.ShuffleNative(a._lanes.AsUInt32(), Vector128.Load(indices)).As<uint, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong NonZeroBits(Lanes128<T> a) =>
        (~Vector128.Equals(a._lanes, Vector128<T>.Zero)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> PreviousOf(Lanes128<T> before, Lanes128<T> a) => BytesFrom(before, a, 16 - sizeof(T));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> NextOf(Lanes128<T> a, Lanes128<T> after) => BytesFrom(a, after, sizeof(T));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> SelectByBits(byte* bits, int firstBit, Lanes128<T> set, Lanes128<T> clear)
    {
        Assumption.Assert(sizeof(T) <= 4);

        // Give each lane a copy of the bits around its own, and test its own.
        var copies = CopiesOf(bits, firstBit);
        var unset = Vector128.Equals(copies & LaneBits.Own128<T>(), Vector128<T>.Zero);
        return new(Vector128.ConditionalSelect(unset, clear._lanes, set._lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> Select(Lanes128<T> mask, Lanes128<T> set, Lanes128<T> clear) =>
        new(Vector128.ConditionalSelect(mask._lanes, set._lanes, clear._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination) => _lanes.Store(destination);

    // A shuffle gives zero for an index that is out of range, so each of the two fills its own end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes128<T> BytesFrom(Lanes128<T> low, Lanes128<T> high, int first)
    {
        var indices = Vector128<byte>.Indices + Vector128.Create((byte)first);
        var fromHigh = Vector128.Shuffle(high._lanes.AsByte(), indices - Vector128.Create((byte)16));
        return new((Vector128.Shuffle(low._lanes.AsByte(), indices) | fromHigh).As<byte, T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> LoadAsDoubles<TInteger>(TInteger* source) where TInteger : unmanaged
    {
        if (sizeof(TInteger) == 1)
            return Vector128.Create((double)((byte*)source)[0], ((byte*)source)[1]);
        if (sizeof(TInteger) == 2)
            return Vector128.Create((double)((ushort*)source)[0], ((ushort*)source)[1]);
        return Vector128.Create((double)((int*)source)[0], ((int*)source)[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> CopiesOf(byte* bits, int firstBit)
    {
        if (sizeof(T) == 4)
            return Vector128.Create((uint)*bits >> firstBit).As<uint, T>();
        if (sizeof(T) == 2)
            return Vector128.Create((ushort)*bits).As<ushort, T>();
        return Vector128.Create(bits[0] * LaneBits.EveryByte, bits[1] * LaneBits.EveryByte).As<ulong, T>();
    }
}

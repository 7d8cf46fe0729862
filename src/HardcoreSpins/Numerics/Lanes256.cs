using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>AVX2.</summary>
internal readonly unsafe struct Lanes256<T>(Vector256<T> lanes) : ILanes<Lanes256<T>, T> where T : unmanaged
{
    private readonly Vector256<T> _lanes = lanes;

    public static int Count => Vector256<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Broadcast(T value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Load(T* source) => new(Vector256.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Convert<TInteger>(TInteger* source) where TInteger : unmanaged
    {
        var integers = sizeof(TInteger) == 1 ? Sse41.ConvertToVector128Int32((byte*)source)
            : sizeof(TInteger) == 2 ? Sse41.ConvertToVector128Int32((ushort*)source)
            : Vector128.Load((int*)source);
        return new(Avx.ConvertToVector256Double(integers).As<double, T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator +(Lanes256<T> a, Lanes256<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator -(Lanes256<T> a, Lanes256<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator *(Lanes256<T> a, Lanes256<T> b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Min(Lanes256<T> a, Lanes256<T> b) => new(Vector256.Min(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Max(Lanes256<T> a, Lanes256<T> b) => new(Vector256.Max(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Round(Lanes256<T> a) => new(Vector256.Round(a._lanes.AsDouble()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AtMostBits(Lanes256<T> a, Lanes256<T> b) =>
        Vector256.LessThanOrEqual(a._lanes, b._lanes).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> SelectByBits(ulong bits, Lanes256<T> set, Lanes256<T> clear)
    {
        // Give each lane a copy of the bits around its own, and test its own.
        var copies = sizeof(T) == 1 ? Avx2.Shuffle(Vector256.Create((uint)bits).AsByte(), Vector256.Load(LaneBits.ByteOfLane)).As<byte, T>()
            : sizeof(T) == 2 ? Vector256.Create((ushort)bits).As<ushort, T>()
            : Vector256.Create((uint)bits).As<uint, T>();
        var unset = Vector256.Equals(copies & Vector256.Load(LaneBits.Own<T>()), Vector256<T>.Zero);
        return new(Vector256.ConditionalSelect(unset, clear._lanes, set._lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Select(Lanes256<T> mask, Lanes256<T> set, Lanes256<T> clear) =>
        new(Vector256.ConditionalSelect(mask._lanes, set._lanes, clear._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination) => _lanes.Store(destination);
}

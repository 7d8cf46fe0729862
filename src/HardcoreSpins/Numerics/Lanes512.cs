using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Lanes512<T>(Vector512<T> lanes) : ILanes<Lanes512<T>, T> where T : unmanaged
{
    private readonly Vector512<T> _lanes = lanes;

    public static int Count => Vector512<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Broadcast(T value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Load(T* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Convert<TInteger>(TInteger* source) where TInteger : unmanaged
    {
        var integers = sizeof(TInteger) == 1 ? Avx2.ConvertToVector256Int32((byte*)source)
            : sizeof(TInteger) == 2 ? Avx2.ConvertToVector256Int32((ushort*)source)
            : Vector256.Load((int*)source);
        return new(Avx512F.ConvertToVector512Double(integers).As<double, T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator +(Lanes512<T> a, Lanes512<T> b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator -(Lanes512<T> a, Lanes512<T> b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator *(Lanes512<T> a, Lanes512<T> b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Min(Lanes512<T> a, Lanes512<T> b) => new(Vector512.Min(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Max(Lanes512<T> a, Lanes512<T> b) => new(Vector512.Max(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Round(Lanes512<T> a) => new(Vector512.Round(a._lanes.AsDouble()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AtMostBits(Lanes512<T> a, Lanes512<T> b) =>
        Vector512.LessThanOrEqual(a._lanes, b._lanes).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> SelectByBits(ulong bits, Lanes512<T> set, Lanes512<T> clear)
    {
        // Give each lane a copy of the bits around its own, and test its own.
        var copies = sizeof(T) == 1 ? Avx512BW.Shuffle(Vector512.Create(bits).AsByte(), Vector512.Load(LaneBits.ByteOfLane)).As<byte, T>()
            : sizeof(T) == 2 ? Avx512BW.Shuffle(Vector512.Create(bits).AsByte(), Vector512.Load(LaneBits.PairOfLane)).As<byte, T>()
            : Vector512.Create((uint)bits).As<uint, T>();
        var unset = Vector512.Equals(copies & Vector512.Load(LaneBits.Own<T>()), Vector512<T>.Zero);
        return new(Vector512.ConditionalSelect(unset, clear._lanes, set._lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Select(Lanes512<T> mask, Lanes512<T> set, Lanes512<T> clear) =>
        new(Vector512.ConditionalSelect(mask._lanes, set._lanes, clear._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination) => _lanes.Store(destination);
}

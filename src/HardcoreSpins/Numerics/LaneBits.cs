using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HardcoreSpins;

/// <summary>Constants that spread the bits of a word over a vector's lanes.</summary>
internal static unsafe class LaneBits
{
    /// <summary>Multiplying a byte by this copies it into all eight.</summary>
    public const ulong EveryByte = 0x0101_0101_0101_0101;

    private const ulong OwnOf8 = 0x8040_2010_0804_0201, OwnOf16 = 0x0008_0004_0002_0001, OwnOf32 = 0x0000_0002_0000_0001;

    /// <summary>Lane i holds 2^(i mod the lane's width).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> Own128<T>() where T : unmanaged =>
        (sizeof(T) == 1 ? Vector128.Create(OwnOf8)
        : sizeof(T) == 2 ? Vector128.Create(OwnOf16, OwnOf16 << 4)
        : Vector128.Create(OwnOf32, OwnOf32 << 2)).As<ulong, T>();

    /// <inheritdoc cref="Own128"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Own256<T>() where T : unmanaged =>
        (sizeof(T) == 1 ? Vector256.Create(OwnOf8)
        : sizeof(T) == 2 ? Vector256.Create(OwnOf16, OwnOf16 << 4, OwnOf16 << 8, OwnOf16 << 12)
        : Vector256.Create(OwnOf32, OwnOf32 << 2, OwnOf32 << 4, OwnOf32 << 6)).As<ulong, T>();

    /// <inheritdoc cref="Own128"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Own512<T>() where T : unmanaged =>
        (sizeof(T) == 1 ? Vector512.Create(OwnOf8)
        : sizeof(T) == 2 ? Vector512.Create(
            OwnOf16, OwnOf16 << 4, OwnOf16 << 8, OwnOf16 << 12, OwnOf16, OwnOf16 << 4, OwnOf16 << 8, OwnOf16 << 12)
        : Vector512.Create(
            OwnOf32, OwnOf32 << 2, OwnOf32 << 4, OwnOf32 << 6, OwnOf32 << 8, OwnOf32 << 10, OwnOf32 << 12, OwnOf32 << 14))
                .As<ulong, T>();

    /// <summary>A shuffle that gives each byte lane the byte of the word that holds its bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> ByteOfLane256() => Vector256.Create(0, EveryByte, 2 * EveryByte, 3 * EveryByte).AsByte();

    /// <inheritdoc cref="ByteOfLane256"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> ByteOfLane512() =>
        Vector512.Create(0, EveryByte, 2 * EveryByte, 3 * EveryByte, 4 * EveryByte, 5 * EveryByte, 6 * EveryByte, 7 * EveryByte)
            .AsByte();

    /// <summary>The same for 16-bit lanes, which each get two bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> PairOfLane512()
    {
        const ulong low = 0x0100_0100_0100_0100, high = 0x0302_0302_0302_0302;
        return Vector512.Create(low, low, low, low, high, high, high, high).AsByte();
    }
}

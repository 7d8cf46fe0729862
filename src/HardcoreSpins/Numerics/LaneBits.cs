using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HardcoreSpins;

/// <summary>Between the bits of a word and the lanes of a vector, one bit for each lane.</summary>
internal static unsafe class LaneBits
{
    /// <summary>Multiplying a byte by this copies it into all eight.</summary>
    public const ulong EveryByte = 0x0101_0101_0101_0101;

    // Words whose lanes of 8, 16 or 32 bits hold 1, 2, 4 and so on.
    private const ulong OwnOf8 = 0x8040_2010_0804_0201, OwnOf16 = 0x0008_0004_0002_0001, OwnOf32 = 0x0000_0002_0000_0001;

    /// <summary>
    /// Writes one vector's bits straight to their place in a row of bits, which saves shifting and joining them. A vector of
    /// under eight lanes clears the rest of the byte that it begins, so the columns must be written from left to right.
    /// </summary>
    /// <param name="lanes">A constant, so that the JIT keeps one branch.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(byte* row, nint column, ulong bits, int lanes)
    {
        Assumption.Assert(column % lanes == 0 && (lanes == 64 || bits >> lanes == 0));
        var to = row + (column >> 3);
        if (lanes == 64)
            *(ulong*)to = bits;
        else if (lanes == 32)
            *(uint*)to = (uint)bits;
        else if (lanes == 16)
            *(ushort*)to = (ushort)bits;
        else
            *to = (byte)(lanes == 8 || (column & 7) == 0 ? bits : *to | bits << (int)(column & 7));
    }

    /// <summary>Lane i holds 2^(i mod the lane's width): its own bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> Own128<T>() where T : unmanaged
    {
        if (sizeof(T) == 1)
            return Vector128.Create(OwnOf8).As<ulong, T>();
        if (sizeof(T) == 2)
            return Vector128.Create(OwnOf16, OwnOf16 << 4).As<ulong, T>();
        return Vector128.Create(OwnOf32, OwnOf32 << 2).As<ulong, T>();
    }

    /// <inheritdoc cref="Own128"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Own256<T>() where T : unmanaged
    {
        if (sizeof(T) == 1)
            return Vector256.Create(OwnOf8).As<ulong, T>();
        if (sizeof(T) == 2)
            return Vector256.Create(OwnOf16, OwnOf16 << 4, OwnOf16 << 8, OwnOf16 << 12).As<ulong, T>();
        return Vector256.Create(OwnOf32, OwnOf32 << 2, OwnOf32 << 4, OwnOf32 << 6).As<ulong, T>();
    }

    /// <inheritdoc cref="Own128"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Own512<T>() where T : unmanaged
    {
        if (sizeof(T) == 1)
            return Vector512.Create(OwnOf8).As<ulong, T>();
        if (sizeof(T) == 2)
        {
            return Vector512.Create(
                OwnOf16, OwnOf16 << 4, OwnOf16 << 8, OwnOf16 << 12,
                OwnOf16, OwnOf16 << 4, OwnOf16 << 8, OwnOf16 << 12).As<ulong, T>();
        }
        return Vector512.Create(
            OwnOf32, OwnOf32 << 2, OwnOf32 << 4, OwnOf32 << 6,
            OwnOf32 << 8, OwnOf32 << 10, OwnOf32 << 12, OwnOf32 << 14).As<ulong, T>();
    }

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

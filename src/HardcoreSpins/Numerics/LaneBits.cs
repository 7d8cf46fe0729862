using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>Constants that spread the bits of a word over a vector's lanes. Narrower vectors read the start of each table.</summary>
internal static unsafe class LaneBits
{
    /// <summary>For byte lanes: which byte of the word holds the lane's bit.</summary>
    public static byte* ByteOfLane => Address<byte>(
    [
        0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3,
        4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5, 5, 5, 6, 6, 6, 6, 6, 6, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7,
    ]);

    /// <summary>For 16-bit lanes: which two bytes of the word hold the lane's bit.</summary>
    public static byte* PairOfLane => Address<byte>(
    [
        0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1,
        2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3,
    ]);

    /// <summary>Lane i holds 2^(i mod the lane's width).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T* Own<T>() where T : unmanaged => sizeof(T) == 1 ? (T*)OwnOf8 : sizeof(T) == 2 ? (T*)OwnOf16 : (T*)OwnOf32;

    private static byte* OwnOf8 => Address<byte>(
    [
        1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128,
        1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128,
    ]);

    private static ushort* OwnOf16 => Address<ushort>(
    [
        1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768,
        1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768,
    ]);

    private static uint* OwnOf32 => Address<uint>([1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768]);

    // A span of constants lies in the assembly's image, which never moves.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* Address<T>(ReadOnlySpan<T> constants) where T : unmanaged =>
        (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(constants));
}

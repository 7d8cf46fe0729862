using System.Buffers.Binary;
using System.Numerics;

namespace HardcoreSpins.Reports;

/// <summary>The checksum of HDF5's metadata: Bob Jenkins's hash lookup3, with the seed 0.</summary>
internal static class Hdf5Checksum
{
    // The state is three words, and takes in a block of as many at a time.
    private const int Words = 3;
    private const int BlockBytes = Words * sizeof(uint);

    private static ReadOnlySpan<int> MixRotations => [4, 6, 8, 16, 19, 4];

    private static ReadOnlySpan<int> FinalRotations => [14, 11, 25, 16, 4, 14, 24];

    /// <param name="bytes">At least one.</param>
    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        Span<uint> state = stackalloc uint[Words];
        state.Fill(0xDEADBEEF + (uint)bytes.Length);
        for (; bytes.Length > BlockBytes; bytes = bytes[BlockBytes..])
        {
            AddBlock(state, bytes);
            Mix(state);
        }

        // The last block is filled up with zeros.
        var last = new byte[BlockBytes];
        bytes.CopyTo(last);
        AddBlock(state, last);
        Finish(state);
        return state[^1];
    }

    private static void AddBlock(Span<uint> state, ReadOnlySpan<byte> block)
    {
        for (var word = 0; word < Words; word++)
            state[word] += BinaryPrimitives.ReadUInt32LittleEndian(block[(word * sizeof(uint))..]);
    }

    private static void Mix(Span<uint> state)
    {
        for (var round = 0; round < MixRotations.Length; round++)
        {
            ref var word = ref state[round % Words];
            ref var previous = ref state[(round + 2) % Words];
            word -= previous;
            word ^= BitOperations.RotateLeft(previous, MixRotations[round]);
            previous += state[(round + 1) % Words];
        }
    }

    private static void Finish(Span<uint> state)
    {
        for (var round = 0; round < FinalRotations.Length; round++)
        {
            ref var word = ref state[(round + 2) % Words];
            var previous = state[(round + 1) % Words];
            word ^= previous;
            word -= BitOperations.RotateLeft(previous, FinalRotations[round]);
        }
    }
}

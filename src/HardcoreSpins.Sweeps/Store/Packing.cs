using System.Buffers.Binary;
using System.IO.Hashing;
using MessagePack;
using MessagePack.Resolvers;

namespace HardcoreSpins.Sweeps;

/// <summary>MessagePack as the store and the cluster use it: the reader names the type, never the data.</summary>
internal static class Packing
{
    private const int ChecksumBytes = sizeof(ulong);

    private static readonly MessagePackSerializerOptions Options =
        MessagePackSerializerOptions.Standard.WithResolver(StandardResolverAllowPrivate.Instance)
            .WithSecurity(MessagePackSecurity.UntrustedData);

    public static byte[] Pack<T>(T value) => MessagePackSerializer.Serialize(value, Options);

    /// <exception cref="MessagePackSerializationException">The bytes are not a <typeparamref name="T"/>.</exception>
    public static T Unpack<T>(ReadOnlyMemory<byte> bytes) =>
        MessagePackSerializer.Deserialize<T>(bytes, Options)
            ?? throw new MessagePackSerializationException("The value is missing.");

    public static ulong Hash<T>(T value) => XxHash3.HashToUInt64(Pack(value));

    /// <summary>Packs a value and appends a checksum that also covers its place, so that a misplaced row is noticed.</summary>
    public static byte[] Seal<T>(T value, long place)
    {
        var packed = Pack(value);
        var row = new byte[packed.Length + ChecksumBytes];
        packed.CopyTo(row, 0);
        BinaryPrimitives.WriteUInt64LittleEndian(row.AsSpan(packed.Length), XxHash3.HashToUInt64(packed, place));
        return row;
    }

    /// <summary>The sealed value, or null if the checksum is wrong.</summary>
    public static T? Unseal<T>(byte[] row, long place) where T : class =>
        IsIntact(row, place) ? Unpack<T>(row.AsMemory(..^ChecksumBytes)) : null;

    public static bool IsIntact(byte[] row, long place)
    {
        if (row.Length < ChecksumBytes)
            return false;
        var checksum = BinaryPrimitives.ReadUInt64LittleEndian(row.AsSpan(^ChecksumBytes));
        return checksum == XxHash3.HashToUInt64(row.AsSpan(..^ChecksumBytes), place);
    }

    /// <summary>The place of a row whose key has two parts: a chain and its first bin, or a checkpoint and its part.</summary>
    public static long Place(long owner, int index) => (owner << 32) | (uint)index;
}

using System.Buffers.Binary;

namespace HardcoreSpins.Reports;

/// <summary>
/// Mends a file that PureHDF has written. It gives every dataset an undefined fill value and the fill time "never", and has no
/// setting for either. The HDF5 library reads such a file, but cannot create a dataset of strings in that way, so h5repack cannot
/// compress it. This gives those datasets the library's own defaults instead. No data change.
/// </summary>
/// <remarks>
/// It knows only as much of the HDF5 file format, version 3, as PureHDF uses: object headers of version 2 in one chunk, with a
/// group's links among the messages, and addresses of 8 bytes.
/// </remarks>
internal static class Hdf5FillValues
{
    // Where the superblock holds the address of the root group.
    private const int RootAddressAt = 36;

    // An object header is this prefix, the size of its messages in 8 bytes, the messages, and a checksum of all that.
    private static ReadOnlySpan<byte> HeaderPrefix => [(byte)'O', (byte)'H', (byte)'D', (byte)'R', 2, 3];
    private const int FirstMessageAt = 14;

    // A message begins with its type, the size of its body in 2 bytes, and flags.
    private const int MessagePrefixBytes = 4;
    private const byte DatatypeMessage = 3, FillValueMessage = 5, LinkMessage = 6;

    // The first byte of a datatype message holds the class.
    private const int ClassBits = 0x0F, VariableLengthClass = 9;

    // The second byte of a fill value message holds its flags. Without the last of these, the fill value is the default.
    private const int FillTimeBits = 0b0_1100, FillIfSet = 0b0_1000, ValueUndefined = 0b1_0000;

    /// <param name="file">The whole file, from position 0.</param>
    public static void Mend(Stream file)
    {
        var root = BinaryPrimitives.ReadInt64LittleEndian(Read(file, RootAddressAt, sizeof(long)));
        Mend(file, root);
    }

    /// <summary>Mends a dataset, or all that lies under a group.</summary>
    private static void Mend(Stream file, long address)
    {
        var header = ReadHeader(file, address);
        var checksumAt = header.Length - sizeof(uint);
        var holdsStrings = false;
        int? fillFlagsAt = null;
        for (var message = FirstMessageAt; message < checksumAt;)
        {
            var body = message + MessagePrefixBytes;
            var end = body + BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(message + 1));
            switch (header[message])
            {
                case DatatypeMessage:
                    holdsStrings = (header[body] & ClassBits) == VariableLengthClass;
                    break;
                case FillValueMessage:
                    fillFlagsAt = body + 1;
                    break;
                case LinkMessage:
                    // A link ends with the address of its object.
                    Mend(file, BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(end - sizeof(long))));
                    break;
            }
            message = end;
        }
        if (!holdsStrings || fillFlagsAt is not { } at)
            return;

        header[at] = (byte)(header[at] & ~(FillTimeBits | ValueUndefined) | FillIfSet);
        BinaryPrimitives.WriteUInt32LittleEndian(header.AsSpan(checksumAt), Hdf5Checksum.Of(header.AsSpan(0, checksumAt)));
        file.Position = address;
        file.Write(header);
    }

    private static byte[] ReadHeader(Stream file, long address)
    {
        var start = Read(file, address, FirstMessageAt);
        if (!start.AsSpan().StartsWith(HeaderPrefix))
            throw new InvalidOperationException($"PureHDF has written an object header of an unknown kind at byte {address}.");
        var messageBytes = BinaryPrimitives.ReadInt64LittleEndian(start.AsSpan(HeaderPrefix.Length));
        return Read(file, address, checked((int)(FirstMessageAt + messageBytes + sizeof(uint))));
    }

    private static byte[] Read(Stream file, long address, int count)
    {
        var bytes = new byte[count];
        file.Position = address;
        file.ReadExactly(bytes);
        return bytes;
    }
}

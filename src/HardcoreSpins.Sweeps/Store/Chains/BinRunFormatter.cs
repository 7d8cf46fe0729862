using System.Buffers;
using System.Buffers.Binary;
using MessagePack;
using MessagePack.Formatters;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// Packs a run as <c>[first, digest before, [[mean, …], …]]</c>. All its bins have one shape, so they need no general reader,
/// which would take most of the time of a copy.
/// </summary>
internal sealed class BinRunFormatter : IMessagePackFormatter<BinRun?>
{
    /// <summary>A byte for the type, and the number.</summary>
    public const int MeanBytes = 1 + sizeof(double);

    /// <summary>Of an array: a byte for the type, and its length.</summary>
    public const int MaxHeaderBytes = 1 + sizeof(uint);

    private const int Fields = 3;

    public void Serialize(ref MessagePackWriter writer, BinRun? value, MessagePackSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(value);
        writer.WriteArrayHeader(Fields);
        writer.Write(value.First);
        writer.Write(value.DigestBefore);
        writer.WriteArrayHeader(value.Count);
        for (var bin = 0; bin < value.Count; bin++)
        {
            writer.WriteArrayHeader(value.Width);
            var bytes = writer.GetSpan(MeanBytes * value.Width);
            foreach (var mean in value.MeansAt(bin))
            {
                bytes[0] = MessagePackCode.Float64;
                BinaryPrimitives.WriteDoubleBigEndian(bytes[1..], mean);
                bytes = bytes[MeanBytes..];
            }
            writer.Advance(MeanBytes * value.Width);
        }
    }

    public BinRun Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        Require(reader.ReadArrayHeader() == Fields);
        var first = reader.ReadInt32();
        var digest = reader.ReadUInt64();
        var count = reader.ReadArrayHeader();
        if (count == 0)
            return new BinRun(first, digest, []);

        // The first bin's header gives the width. Every other bin must have the same bytes as its header.
        var ahead = reader.CreatePeekReader();
        var start = ahead.Consumed;
        var width = ahead.ReadArrayHeader();
        var headerBytes = (int)(ahead.Consumed - start);
        Require(width > 0);

        var raw = reader.ReadRaw(checked(count * (headerBytes + MeanBytes * width)));
        var bytes = raw.IsSingleSegment ? raw.FirstSpan : raw.ToArray();
        var header = bytes[..headerBytes];
        var values = new double[count * width];
        for (var bin = 0; bin < count; bin++)
        {
            Require(bytes.StartsWith(header));
            bytes = bytes[headerBytes..];
            for (var slot = 0; slot < width; slot++)
            {
                Require(bytes[0] == MessagePackCode.Float64);
                values[bin * width + slot] = BinaryPrimitives.ReadDoubleBigEndian(bytes[1..]);
                bytes = bytes[MeanBytes..];
            }
        }
        return new BinRun(first, digest, width, values);
    }

    private static void Require(bool condition)
    {
        if (!condition)
            throw new MessagePackSerializationException("These are not bins of one layout.");
    }
}

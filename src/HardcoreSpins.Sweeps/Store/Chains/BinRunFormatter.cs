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
    private const int Fields = 3;
    private const int MeanBytes = 1 + sizeof(double);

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
        var (first, digest, count) = (reader.ReadInt32(), reader.ReadUInt64(), reader.ReadArrayHeader());
        if (count == 0)
            return new BinRun(first, digest, []);
        var ahead = reader.CreatePeekReader();
        var start = ahead.Consumed;
        var width = ahead.ReadArrayHeader();
        var headerBytes = (int)(ahead.Consumed - start);
        Require(width > 0);

        var raw = reader.ReadRaw(checked(count * (headerBytes + MeanBytes * width)));
        var bytes = raw.IsSingleSegment ? raw.FirstSpan : raw.ToArray();
        var header = bytes[..headerBytes];
        var values = new double[count * width];
        for (var next = 0; next < values.Length;)
        {
            Require(bytes.StartsWith(header));
            bytes = bytes[headerBytes..];
            for (var end = next + width; next < end; bytes = bytes[MeanBytes..])
            {
                Require(bytes[0] == MessagePackCode.Float64);
                values[next++] = BinaryPrimitives.ReadDoubleBigEndian(bytes[1..]);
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

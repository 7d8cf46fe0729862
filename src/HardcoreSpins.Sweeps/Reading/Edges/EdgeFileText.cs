using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads an edge file's bytes as text, whichever program saved them.</summary>
internal static class EdgeFileText
{
    private const int BlockBytes = 1 << 16;

    /// <param name="named">Where the sweep names the file.</param>
    public static string Read(string path, Place named)
    {
        if (Directory.Exists(path))
            throw named.Error($"{path} is a directory, not an edge file");
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var bytes = ReadToLimit(file, path);
            // NetworkX compresses a file whose name ends in .gz.
            if (bytes.AsSpan() is [0x1F, 0x8B, ..])
            {
                using var unzipped = new GZipStream(new MemoryStream(bytes.Array!, 0, bytes.Count), CompressionMode.Decompress);
                bytes = ReadToLimit(unzipped, path);
            }
            return Decode(bytes, path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw named.Error($"cannot read {path}: {failure.Message}");
        }
    }

    // A pipe has no length, so the limit is also checked as the bytes come.
    private static ArraySegment<byte> ReadToLimit(Stream stream, string path)
    {
        var length = stream.CanSeek ? stream.Length : 0;
        if (length > SweepLimits.EdgeFileBytes)
            throw TooLarge(path);
        using var all = new MemoryStream((int)length);
        var block = new byte[BlockBytes];
        for (var read = stream.Read(block); read > 0; read = stream.Read(block))
        {
            if (all.Length + read > SweepLimits.EdgeFileBytes)
                throw TooLarge(path);
            all.Write(block, 0, read);
        }
        return new(all.GetBuffer(), 0, (int)all.Length);
    }

    private static string Decode(ReadOnlySpan<byte> bytes, string path)
    {
        if (bytes.StartsWith("PK\u0003\u0004"u8))
            throw new BadInputException($"{path}: this is a workbook or an archive: save the edges as CSV or plain text");

        // In an unknown code page, Latin-1 may misspell a name, but it keeps different names apart.
        var encoding = TextDecoder.WideEncoding(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1);
        // DOS tools end a file with Ctrl-Z.
        var text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        if (text.Contains('\0', StringComparison.Ordinal) || text.StartsWith(@"{\rtf", StringComparison.Ordinal))
            throw new BadInputException($"{path}: this is not plain text: save the edges as CSV or plain text");
        if (text.StartsWith("<?xml", StringComparison.Ordinal))
            throw new BadInputException($"{path}: this is XML, such as GraphML: save the graph as an edge list");
        return text;
    }

    private static BadInputException TooLarge(string path) =>
        new($"{path}: an edge file may have {SweepLimits.EdgeFileBytes >> 20} MB at most, and this one is larger");
}

using System.Buffers.Text;

namespace HardcoreSpins.Actors;

/// <summary>
/// Writes and reads the files of a <see cref="Mailbox"/>. Each appears whole or not at all.
/// </summary>
/// <remarks>
/// A full disk has no room for a file's contents, but mostly has room for its name. So there the bytes go into the names of
/// empty files, <c>STEM.KIND.NUMBER.BYTES</c>, and the letter itself is left empty. A user can then still stop the process, or
/// remove a sweep to make room.
/// </remarks>
internal static class Letters
{
    // In base 64 and behind a stem, this stays below the 143 bytes that the strictest file system allows a name.
    private const int BytesPerName = 66;

    // The names' numbers have four hexadecimal digits. Only a sweep with a large graph needs more.
    private const int MostBytesInNames = BytesPerName << 16;

    /// <param name="kind">The letter's extension, with its dot.</param>
    /// <exception cref="IOException">There is not even room for names.</exception>
    public static void Write(string stem, string kind, byte[] bytes)
    {
        try
        {
            File.WriteAllBytes(stem, bytes);
            File.Move(stem, stem + kind);
        }
        catch (IOException refused) when (refused is not (DirectoryNotFoundException or FileNotFoundException))
        {
            File.Delete(stem);
            if (bytes.Length > MostBytesInNames)
                throw;
            foreach (var (number, part) in bytes.Chunk(BytesPerName).Index())
                File.Create($"{stem}{kind}.{number:x4}.{Base64Url.EncodeToString(part)}").Dispose();
            File.Create(stem + kind).Dispose();
        }
    }

    /// <param name="file">Where the letter is now: it may have been renamed since it was written.</param>
    public static byte[] Read(string file, string stem, string kind)
    {
        var bytes = File.ReadAllBytes(file);
        if (bytes.Length > 0)
            return bytes;
        return [.. PartsOf(stem, kind).SelectMany(part => Base64Url.DecodeFromChars(Path.GetExtension(part).AsSpan(1)))];
    }

    public static void Delete(string stem, string kind)
    {
        File.Delete(stem + kind);
        foreach (var part in PartsOf(stem, kind))
            File.Delete(part);
    }

    private static IEnumerable<string> PartsOf(string stem, string kind) => Directory
        .GetFiles(Path.GetDirectoryName(stem)!, $"{Path.GetFileName(stem)}{kind}.*", new EnumerationOptions())
        .Order(StringComparer.Ordinal);
}

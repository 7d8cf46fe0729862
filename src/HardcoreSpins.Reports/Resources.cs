namespace HardcoreSpins.Reports;

/// <summary>The files that are built into this library.</summary>
internal static class Resources
{
    public static Stream Open(string name) => typeof(Resources).Assembly.GetManifestResourceStream(name)!;

    public static string Text(string name) => Text(Open(name));

    /// <summary>Reads a stream to its end, and closes it.</summary>
    public static string Text(Stream stream)
    {
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    /// <summary>
    /// Copies a stream's text in pieces, and closes the stream. Holding the megabytes of plotly.js at once would take a
    /// noticeable part of a short run's time.
    /// </summary>
    public static void Copy(Stream stream, TextWriter target)
    {
        using var reader = new StreamReader(stream);
        var piece = new char[8192];
        while (!reader.EndOfStream)
        {
            var length = reader.Read(piece);
            target.Write(piece, 0, length);
        }
    }

    public static byte[] Bytes(string name)
    {
        using var stream = Open(name);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}

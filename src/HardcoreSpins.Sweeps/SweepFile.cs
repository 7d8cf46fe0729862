using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// Reads sweep files. Whatever is wrong with one is a <see cref="BadInputException"/> with file, line and cause.
/// </summary>
public static class SweepFile
{
    /// <param name="overrides"><c>KEY=VALUE</c> settings that replace the file's own.</param>
    public static Sweep Read(string path, params IReadOnlyList<string> overrides) => Read(path, overrides, runDirectoryOf: null);

    /// <summary>Reads a sweep from text, as if that were the file <c>sweep.conf</c>.</summary>
    public static Sweep Parse(string text, params IReadOnlyList<string> overrides) =>
        Parse(new SweepSource("sweep.conf", text, overrides));

    /// <summary>Reads a sweep from its source. Only the edge files that this does not hold yet are read from the disk.</summary>
    public static Sweep Parse(SweepSource source) => Parse(source, reading: null);

    /// <param name="runDirectoryOf">
    /// Given the sweep's name, where its run would be. That run's graphs stand in for edge files that are gone.
    /// </param>
    internal static Sweep Read(string path, IReadOnlyList<string> overrides, Func<string, string>? runDirectoryOf) =>
        Parse(new SweepSource(path, ReadText(path), overrides), new FileReading(runDirectoryOf));

    private static Sweep Parse(SweepSource source, FileReading? reading)
    {
        if (source.Text.Length > SweepLimits.FileBytes)
            throw TooLarge(source.FileName);

        var substituted = new HashSet<Key>();
        var warnings = new WarningList();
        Parser ParserOf(string text, Place start) => new(text, start, substituted, warnings, source.Dialect);
        var file = ParserOf(LineEnds.Normalize(source.Text, source.Dialect), new Place(source.FileName, 1)).ReadDocument();
        var overrides = source.Overrides
            .Select(setting => ParserOf(setting.ReplaceLineEndings(" "), Place.OfSetOption(setting)).ReadOverride())
            .ToList();

        // An override counts as one more line at the end of the file.
        var root = new Resolver(file with { Fields = [.. file.Fields, .. overrides] }, warnings, source.Dialect).Resolve();
        return SweepReader.Read(root, substituted, overrides, source, warnings, reading);
    }

    internal static string ReadText(string path) => TextDecoder.Decode(ReadBytes(path), path);

    /// <summary>Null if the file is missing, too large or no text.</summary>
    internal static string? TryReadText(string path)
    {
        try
        {
            return ReadText(path);
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <summary>
    /// Reads the text that a run has stored. If today's rules refuse it, or give another seed or a point that the run never
    /// had, then an earlier release stored it, and it keeps the meaning that it had there.
    /// </summary>
    internal static Sweep ParseStored(SweepSource source, long seed, IEnumerable<string> pointKeys)
    {
        var stored = pointKeys.ToHashSet();
        BadInputException? refusal = null;
        Sweep? unfitting = null;
        foreach (var dialect in Enum.GetValues<Dialect>().Where(dialect => dialect >= source.Dialect))
        {
            try
            {
                unfitting = Parse(source with { Dialect = dialect });
                if (unfitting.Seed == seed && unfitting.Listed.All(point => stored.Contains(point.Point.Key)))
                    return unfitting;
            }
            catch (BadInputException refused)
            {
                refusal ??= refused;
            }
        }
        return unfitting ?? throw refusal!;
    }

    // Reads to the limit instead of asking for the length, which a pipe does not have.
    private static ReadOnlySpan<byte> ReadBytes(string path)
    {
        if (Directory.Exists(path))
            throw new BadInputException($"{path}: this is a directory, not a sweep file");
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var bytes = GC.AllocateUninitializedArray<byte>(SweepLimits.FileBytes + 1);
            var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            if (length > SweepLimits.FileBytes)
                throw TooLarge(path);
            return bytes.AsSpan(0, length);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var missing = failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException;
            throw new BadInputException($"{path}: {(missing ? "there is no such file" : failure.Message)}", failure);
        }
    }

    private static BadInputException TooLarge(string path) =>
        new($"{path}: a sweep file may have {SweepLimits.FileBytes >> 20} MB at most, and this one is larger");
}

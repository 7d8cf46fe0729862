namespace HardcoreSpins.Analysis;

/// <summary>Replaces a file in one step, so that a reader or a power cut finds the old contents or the new.</summary>
internal static class AtomicFile
{
    private static readonly TimeSpan Abandoned = TimeSpan.FromHours(1);

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        write(writer);
    });

    public static void Write(string path, Action<Stream> write)
    {
        var file = new FileInfo(path);
        var directory = Directory.CreateDirectory(file.DirectoryName!);

        // A name of its own, because a run and a report may write the same file at once. A killed writer leaves its draft behind.
        var drafts = directory.EnumerateFiles($".{file.Name}.*.tmp");
        foreach (var old in drafts.Where(old => DateTime.UtcNow - old.LastWriteTimeUtc > Abandoned))
            old.Delete();
        var draft = Path.Combine(directory.FullName, $".{file.Name}.{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            File.Move(draft, file.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}

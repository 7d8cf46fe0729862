using System.Collections.Concurrent;
using System.Diagnostics;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Replaces a file in one step, so that a reader or a power cut finds the old contents or the new. The file keeps its
/// permissions, and a symbolic link goes on pointing to it. The contents go into a draft beside it, which is then renamed.
/// </summary>
internal static class AtomicFile
{
    private const int MostLinks = 40;

    // With its suffix, a draft's name must fit the 255 bytes that file systems allow.
    private const int LongestStem = 48;

    // A draft this old is abandoned, also if its writer is on another machine.
    private static readonly TimeSpan Abandoned = TimeSpan.FromHours(1);

    // The paths of the drafts that this process is writing. The values mean nothing.
    private static readonly ConcurrentDictionary<string, bool> Drafts = [];

    /// <summary>If set, is called before each call to the disk, and its answer is disposed after it.</summary>
    public static Func<string, IDisposable>? Watch { get; set; }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        write(writer);
    });

    public static void Write(string path, Action<Stream> write)
    {
        var (target, draft) = Watched(path, () => Prepare(path));
        Drafts[draft] = true;
        try
        {
            using (var stream = Watched(path, () => new Draft(draft, path)))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            using (Watch?.Invoke(path))
            {
                if (File.Exists(target))
                    IfAllowed(() => CopyPermissions(target, draft));
                File.Move(draft, target, overwrite: true);
            }
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException
            && refused.Message.Contains(draft, StringComparison.Ordinal))
        {
            // The user has never heard of the draft.
            var message = refused.Message.Replace(draft, path, StringComparison.Ordinal);
            throw refused is IOException ? new IOException(message, refused) : new UnauthorizedAccessException(message, refused);
        }
        finally
        {
            using (Watch?.Invoke(path))
                IfAllowed(() => File.Delete(draft));
            Drafts.TryRemove(draft, out _);
        }
    }

    /// <summary>For a process that is about to be killed.</summary>
    public static void DiscardDrafts()
    {
        foreach (var draft in Drafts.Keys)
            IfAllowed(() => File.Delete(draft));
    }

    /// <summary>The file that writing to a path would replace or create: the path without any symbolic link.</summary>
    public static string TargetOf(string path)
    {
        var links = 0;
        return Follow(Path.GetFullPath(path));

        // The directory comes first, because a ".." in a link starts from where the link really is.
        string Follow(string rooted)
        {
            if (Path.GetDirectoryName(rooted) is not { } directory)
                return rooted;
            var parent = Follow(directory);
            var entry = Path.GetFullPath(Path.Combine(parent, Path.GetFileName(rooted)));
            if (new FileInfo(entry).LinkTarget is not { } link)
                return entry;
            links++;
            if (links > MostLinks)
                throw new IOException($"{path} leads into a loop of symbolic links");
            return Follow(Path.Combine(parent, link));
        }
    }

    private static (string Target, string Draft) Prepare(string path)
    {
        var file = new FileInfo(TargetOf(path));
        var directory = Directory.CreateDirectory(file.DirectoryName!);

        // A name of its own, because a run and a report may write the same file at once. A killed writer leaves its draft behind.
        var stem = $".{file.Name[..Math.Min(file.Name.Length, LongestStem)]}.";
        var here = $"{stem}{Environment.MachineName[..Math.Min(Environment.MachineName.Length, LongestStem)]}.";
        foreach (var old in directory.EnumerateFiles(stem + "*.tmp").Where(old => IsAbandoned(old, here)))
            IfAllowed(old.Delete);
        var draft = FormattableString.Invariant($"{here}{Environment.ProcessId}.{Guid.NewGuid():N}.tmp");
        return (file.FullName, Path.Combine(directory.FullName, draft));
    }

    /// <param name="here">How the names of this machine's drafts begin. Their writer's process id follows.</param>
    private static bool IsAbandoned(FileInfo draft, string here)
    {
        if (DateTime.UtcNow - draft.LastWriteTimeUtc > Abandoned)
            return true;
        if (!draft.Name.StartsWith(here, StringComparison.Ordinal)
            || !int.TryParse(draft.Name[here.Length..].Split('.')[0], out var writer))
            return false;
        try
        {
            Process.GetProcessById(writer).Dispose();
            return false;
        }
        catch (ArgumentException)
        {
            return true;
        }
    }

    private static void CopyPermissions(string from, string to)
    {
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(to, File.GetUnixFileMode(from));
    }

    private static T Watched<T>(string path, Func<T> call)
    {
        using (Watch?.Invoke(path))
            return call();
    }

    // Tidying up must neither fail a write nor hide why it failed.
    private static void IfAllowed(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
        }
    }

    private sealed class Draft(string draft, string path)
        : FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read | FileShare.Delete)
    {
        // In a subclass, every way to write ends here.
        public override void Write(byte[] buffer, int offset, int count)
        {
            using (Watch?.Invoke(path))
                base.Write(buffer, offset, count);
        }

        public override void Flush(bool flushToDisk)
        {
            using (Watch?.Invoke(path))
                base.Flush(flushToDisk);
        }
    }
}

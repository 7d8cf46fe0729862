namespace HardcoreSpins.Sweeps;

/// <summary>What the operating system can tell of the locks on a file.</summary>
internal static class FileLocks
{
    /// <summary>
    /// Whether a directory's file system refuses locks as such. SQLite reports that as if another program held one.
    /// </summary>
    public static bool AreRefusedIn(string directory)
    {
        if (!OperatingSystem.IsLinux())
            return false;
        // Never run.db itself: closing any handle of a file drops all the locks that this process has on it.
        var probe = Path.Combine(directory, $".lock-test-{Guid.NewGuid():N}");
        using var file =
            Opened(() => new(probe, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0, FileOptions.DeleteOnClose))
            ?? Opened(() => new(Path.Combine(directory, RunLock.FileName), FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        try
        {
            file?.Lock(0, 1);
            return false;
        }
        catch (IOException)
        {
            return true;
        }

        static FileStream? Opened(Func<FileStream> open) => Unless(open, null);
    }

    /// <summary>
    /// The other processes with a lock on a file, as in "sqlite3 (process 4711)". Only Linux shows them, and only the user's own.
    /// </summary>
    /// <param name="path">Without symbolic links.</param>
    public static IReadOnlyList<string> Holders(string path, bool onlyReaders) => !OperatingSystem.IsLinux() ? [] :
    [
        .. from process in Unless(() => new DirectoryInfo("/proc").GetDirectories(), [])
           where int.TryParse(process.Name, out var id) && id != Environment.ProcessId
           where IsListed(Unless(() => LocksOf(process.FullName, path), []), onlyReaders)
           let name = Unless(() => File.ReadAllText($"{process.FullName}/comm").Trim(), "a program")
           select $"{name} (process {process.Name})",
    ];

    private static bool IsListed(List<string> locks, bool onlyReaders) =>
        locks.Count > 0 && !(onlyReaders && locks.Exists(line => line.Contains("WRITE", StringComparison.Ordinal)));

    private static List<string> LocksOf(string process, string path) =>
    [
        .. Directory.GetFiles($"{process}/fdinfo")
            .Where(info => Unless(() => new FileInfo($"{process}/fd/{Path.GetFileName(info)}").LinkTarget, null) == path)
            .SelectMany(File.ReadAllLines)
            .Where(line => line.StartsWith("lock:", StringComparison.Ordinal)),
    ];

    private static T Unless<T>(Func<T> read, T refused)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return refused;
        }
    }
}

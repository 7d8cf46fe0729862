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
        using var file = OpenExisting(RunLock.FileName) ?? OpenExisting(OwnerFile.FileName) ?? CreateTemporary();
        try
        {
            file?.Lock(0, 1);
            return false;
        }
        catch (IOException)
        {
            return true;
        }

        FileStream? OpenExisting(string name) => FileErrors.OrElse<FileStream?>(
            () => new(Path.Combine(directory, name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite), null);

        FileStream? CreateTemporary()
        {
            var path = Path.Combine(directory, $".lock-test-{Guid.NewGuid():N}");
            return FileErrors.OrElse<FileStream?>(
                () => new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0, FileOptions.DeleteOnClose), null);
        }
    }

    /// <summary>
    /// The other processes with a lock on a file, as in "sqlite3 (process 4711)". Only Linux shows them, and only the user's own.
    /// </summary>
    /// <param name="path">Without symbolic links.</param>
    public static IReadOnlyList<string> Holders(string path, bool onlyReaders)
    {
        if (!OperatingSystem.IsLinux())
            return [];
        var holders = new List<string>();
        foreach (var process in FileErrors.OrElse(() => new DirectoryInfo("/proc").GetDirectories(), []))
        {
            if (!int.TryParse(process.Name, out var id) || id == Environment.ProcessId)
                continue;
            var locks = FileErrors.OrElse(() => LocksOf(process.FullName, path), []);
            var isWriter = locks.Exists(line => line.Contains("WRITE", StringComparison.Ordinal));
            if (locks.Count == 0 || (onlyReaders && isWriter))
                continue;
            var name = FileErrors.OrElse(() => File.ReadAllText($"{process.FullName}/comm").Trim(), "a program");
            holders.Add($"{name} (process {id})");
        }
        return holders;
    }

    /// <param name="process">Its directory in /proc.</param>
    private static List<string> LocksOf(string process, string path)
    {
        return Directory.GetFiles($"{process}/fdinfo")
            .Where(info => TargetOf(Path.GetFileName(info)) == path)
            .SelectMany(File.ReadAllLines)
            .Where(line => line.StartsWith("lock:", StringComparison.Ordinal))
            .ToList();

        string? TargetOf(string descriptor) =>
            FileErrors.OrElse(() => new FileInfo($"{process}/fd/{descriptor}").LinkTarget, null);
    }
}

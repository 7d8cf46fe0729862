namespace HardcoreSpins.Actors;

/// <summary>Deletes a removed sweep's data, and nothing else: its directory may hold a user's exports or notes.</summary>
internal static class SweepDeletion
{
    /// <param name="reportsIn">Lists the pages and figures that have been written into a directory.</param>
    /// <returns>Whether the directory is gone. If not, it holds files that hcspins did not write.</returns>
    /// <exception cref="IOException">Another process is using it, or a file cannot be deleted.</exception>
    public static bool Delete(string directory, Func<string, IEnumerable<string>> reportsIn)
    {
        if (RunLock.IsHeld(directory))
            throw new IOException("another hcspins process is using it");
        if (!Directory.Exists(directory))
            return true;

        // The store goes last. Until then, a kill leaves a directory that is known for a sweep's.
        if (PoolDirectory.HasStore(directory))
        {
            var tables = Analysis.ResultTables.FileNames.Select(name => Path.Combine(directory, name));
            foreach (var file in tables.Concat(reportsIn(directory)).ToList())
                File.Delete(file);
        }
        foreach (var file in Directory.GetFiles(directory).Where(file => RunStore.IsOwnFile(Path.GetFileName(file))))
            File.Delete(file);

        foreach (var folder in Directory.GetDirectories(directory).Append(directory))
        {
            if (!Directory.EnumerateFileSystemEntries(folder).Any())
                Directory.Delete(folder);
        }
        return !Directory.Exists(directory);
    }
}

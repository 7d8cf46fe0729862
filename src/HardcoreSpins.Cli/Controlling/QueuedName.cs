using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>What a user may type for a sweep of a pool: its name, its directory or its sweep file.</summary>
internal static class QueuedName
{
    public const string Help = "The sweep's name, its directory in the pool, or its sweep file.";

    /// <summary>The name as the queue spells it. If nothing fits, it is what was given, and the node will refuse that.</summary>
    /// <exception cref="BadInputException">It is a file, but not that of the queue's sweep of that name.</exception>
    public static string Find(string pool, string given)
    {
        if (!PoolDirectory.IsPool(pool))
            return given;
        var names = Array.ConvertAll(PoolDirectory.ReadStatus(pool).Sweeps, sweep => sweep.Name);
        if (SweepNames.FindAmong(names, given) is { } name)
            return name;
        if (File.Exists(given))
            return OfFile(pool, given, names);
        return Array.Find(names, queued => IsDirectoryOf(pool, queued, given)) ?? given;
    }

    /// <summary>The directory may have been deleted, so only its path counts.</summary>
    private static bool IsDirectoryOf(string pool, string sweep, string given) =>
        given == DirectoryNames.For(sweep) || (given != "" && Directories.AreSame(given, PoolDirectory.OfSweep(pool, sweep)));

    private static string OfFile(string pool, string file, string[] names)
    {
        var sweep = SweepFile.Read(file);
        if (SweepNames.FindAmong(names, sweep.Name) is not { } name)
            return sweep.Name;
        // Somebody else's scan.conf must not be cancelled or removed in place of this one.
        var queued = PoolDirectory.ReadEntry(pool, name)?.Record;
        if (queued is null || queued.Text == sweep.Source.Text || SubmissionCheck.ShareAPoint(queued.ToSweep(), sweep))
            return name;
        throw new BadInputException(
            $"the pool's sweep '{name}' is another one than {file}. If it is the one that you mean, give its name");
    }
}

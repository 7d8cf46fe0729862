using HardcoreSpins.Actors;
using HardcoreSpins.Analysis;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>
/// Which names belong to a run or a pool, whether or not the files exist yet. Any other name in a run's directory is the user's.
/// Case is ignored, as some file systems ignore it.
/// </summary>
internal static class RunFiles
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private static readonly string[] TablesAndPage = [.. ResultTables.FileNames, ReportFiles.PageName];
    private static readonly string[] PrivateFolders = [PoolDirectory.FolderName, Mailbox.FolderName];

    /// <summary>Whether the name is that of a store, its journal or its locks, or begins like a store's.</summary>
    public static bool IsStoreName(string name) =>
        name.StartsWith(RunStore.FileName, StringComparison.OrdinalIgnoreCase) || RunStore.IsOwnFile(name.ToLowerInvariant());

    /// <summary>The results that a run or a report may replace in a directory: tables, page, and the figures there.</summary>
    public static IEnumerable<string> ResultsIn(string directory)
    {
        var folder = Path.Combine(directory, ReportFiles.FiguresFolder);
        var inFolder = Directory.Exists(folder) ? Directory.GetFiles(folder, "*", new EnumerationOptions()) : [];
        return TablesAndPage.Select(name => Path.Combine(directory, name)).Concat(inFolder.Where(IsFigure));
    }

    /// <summary>The directory of the run that keeps one of its results at this path; null if none does.</summary>
    public static string? RunWithResultAt(string fullPath)
    {
        var name = Path.GetFileName(fullPath);
        var directory = Path.GetDirectoryName(fullPath);
        if (IsFigure(name) && AnyCase.Equals(Path.GetFileName(directory), ReportFiles.FiguresFolder))
            directory = Path.GetDirectoryName(directory);
        else if (!TablesAndPage.Append(ReportFiles.FiguresFolder).Contains(name, AnyCase))
            return null;
        return directory is not null && RunDirectory.HoldsRun(directory) ? directory : null;
    }

    /// <summary>The folder for a pool's queue or for commands to a node, if the path is one or lies in one; else null.</summary>
    public static string? PrivateFolderAround(string fullPath)
    {
        var folder = fullPath;
        while (Path.GetDirectoryName(folder) is { } parent)
        {
            var hasPrivateName = PrivateFolders.Contains(Path.GetFileName(folder), AnyCase);
            if (hasPrivateName && (RunDirectory.HoldsRun(parent) || PoolDirectory.IsPool(parent)))
                return folder;
            folder = parent;
        }
        return null;
    }

    private static bool IsFigure(string path) =>
        ReportFiles.FigureExtensions.Contains(Path.GetExtension(path), AnyCase)
        && FigureNames.IsOwn(Path.GetFileNameWithoutExtension(path).ToLowerInvariant());
}

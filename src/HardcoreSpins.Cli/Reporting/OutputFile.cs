using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class OutputFile
{
    /// <summary>Refuses, before any work, a path that a new file must not or cannot replace.</summary>
    /// <param name="extensions">The only ones allowed, where another would promise a format that is not written.</param>
    public static string Checked(string path, string option, IReadOnlyList<string>? extensions = null)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new BadInputException($"{option} needs the name of a file, and '{path}' is none");
        if (extensions?.Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase)) == false)
            throw new BadInputException(
                $"{option} {path}: the name must end in {string.Join(" or ", extensions)}, which chooses the format");
        // A symbolic link is written through.
        string[] names = [Path.GetFullPath(path), WrittenFiles.TargetOf(path)];
        if (names.Select(name => Path.GetFileName(name)).Any(BelongsToStore))
            throw new BadInputException($"{option} {path}: that name belongs to a run's store, which must not be overwritten");
        if (names.Any(name => Path.GetDirectoryName(name) is "/dev" or "/dev/fd"))
            throw new BadInputException($"{option} {path}: that is a device, not a file");
        return IsPipe(path) ? throw new BadInputException($"{option} {path}: that is a pipe, not a file") : path;
    }

    private static bool BelongsToStore(string name) =>
        name.StartsWith(RunStore.FileName, StringComparison.OrdinalIgnoreCase) || name == RunLock.FileName;

    private static bool IsPipe(string path)
    {
        try
        {
            // For reading or writing alone, opening a pipe would wait for its other end.
            using var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
            return !file.CanSeek;
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}

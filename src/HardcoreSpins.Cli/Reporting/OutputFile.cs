using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

internal static class OutputFile
{
    /// <summary>Refuses, before any work, a path that a new file must not or cannot replace.</summary>
    /// <param name="extension">The only one allowed, where another would promise a format that is not written.</param>
    public static string Checked(string path, string option, string? extension = null)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new BadInputException($"{option} needs the name of a file, and '{path}' is none");
        if (extension is not null && !path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            throw new BadInputException(
                $"{option} {path}: the name must end in {extension}, which is the format that is written");
        if (Path.GetFileName(path).StartsWith(RunStore.FileName, StringComparison.OrdinalIgnoreCase))
            throw new BadInputException($"{option} {path}: that name belongs to a run's store, which must not be overwritten");
        if (Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd")
            throw new BadInputException($"{option} {path}: that is a device, not a file");
        return path;
    }
}

using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Refuses, before any work, a path that a new file must not or cannot replace.</summary>
internal static class OutputFile
{
    /// <param name="extensions">The only ones allowed, where another would promise a format that is not written.</param>
    public static string Checked(string path, string option, IReadOnlyList<string>? extensions = null)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new BadInputException($"{option} needs the name of a file, and '{path}' is none");
        if (extensions is not null && !extensions.Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase)))
        {
            throw new BadInputException(
                $"{option} {path}: the name must end in {string.Join(" or ", extensions)}, which chooses the format");
        }
        RefuseNamesOfRuns(path, option);
        if (NamesOf(path).Any(name => Path.GetDirectoryName(name) is "/dev" or "/dev/fd"))
            throw new BadInputException($"{option} {path}: that is a device, not a file");
        if (IsPipe(path))
            throw new BadInputException($"{option} {path}: that is a pipe, not a file");
        RefuseProtectedContent(path, option);
        return path;
    }

    /// <summary>Refuses a name that some run or pool uses, or will use.</summary>
    public static void RefuseNamesOfRuns(string path, string option)
    {
        foreach (var name in NamesOf(path))
        {
            if (RunFiles.IsStoreName(Path.GetFileName(name)))
                throw Refusal(path, option, "that name belongs to a run's store");
            if (RunFiles.PrivateFolderAround(name) is { } folder)
                throw Refusal(path, option, $"{folder} holds the program's own files");
            if (RunFiles.RunWithResultAt(name) is { } run)
                throw Refusal(path, option, $"that name belongs to the results of the run in {run}");
        }
    }

    /// <summary>
    /// Refuses what only the run that is being read can show to be its own: a file elsewhere to which one of its results is a
    /// link, and a sweep file that left every setting to <c>--set</c>.
    /// </summary>
    public static void RefuseFilesOf(RunStore run, string path, string option)
    {
        var target = WrittenFiles.TargetOf(path);
        if (RunFiles.ResultsIn(run.Directory).Any(result => WrittenFiles.TargetOf(result) == target))
            throw Refusal(path, option, $"that file belongs to the results of the run in {run.Directory}");
        var sweepText = run.Asked.Source.Text;
        if (sweepText != "" && SweepFile.TryReadText(path) == sweepText)
            throw Refusal(path, option, $"that is {ProtectedContent.Sweep}");
    }

    private static void RefuseProtectedContent(string path, string option)
    {
        try
        {
            if (ProtectedContent.Of(path) is { } content)
                throw Refusal(path, option, $"that is {content}");
        }
        catch (UnauthorizedAccessException)
        {
            throw Refusal(path, option, "that file cannot be read, and may be somebody's sweep file or key");
        }
    }

    private static BadInputException Refusal(string path, string option, string cause) =>
        new($"{option} {path}: {cause}, which must not be overwritten. Choose another name");

    /// <summary>A symbolic link is written through, so both its own name and its target count.</summary>
    private static string[] NamesOf(string path) => [Path.GetFullPath(path), WrittenFiles.TargetOf(path)];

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

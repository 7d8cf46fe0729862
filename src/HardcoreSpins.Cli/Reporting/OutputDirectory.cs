using HardcoreSpins.Actors;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Refuses, before any work, a directory in which a command's files would replace what must stay.</summary>
internal static class OutputDirectory
{
    /// <summary>Whether two paths lead to one directory, by whatever links.</summary>
    public static bool AreSame(string directory, string other) => WithoutLinks(directory) == WithoutLinks(other);

    /// <summary>For a command that keeps a store there. Whether a run that is there may go on is for its store to say.</summary>
    public static void CheckForRun(string directory)
    {
        // The store's own error for an empty name says more.
        if (string.IsNullOrWhiteSpace(directory))
            return;
        if (PoolDirectory.IsPool(directory) && !RunDirectory.HoldsRun(directory))
            throw Refusal(directory, "it holds a pool, and a run needs a directory of its own");
        CheckForResults(directory);
        var store = Path.Combine(directory, RunStore.FileName);
        if (ContentOf(store) is { } content and not ProtectedContent.Database)
            throw Refusal(directory, $"{store} is {content}, which must not be overwritten");
    }

    /// <summary>For a command that writes tables, figures or a page there.</summary>
    public static void CheckForResults(string directory)
    {
        if (RunFiles.PrivateFolderAround(WithoutLinks(directory)) is { } folder)
            throw Refusal(directory, $"{folder} holds the program's own files, which must not be overwritten");
        if (!Directory.Exists(directory))
            return;
        foreach (var result in RunFiles.ResultsIn(directory))
        {
            if (RunFiles.RunWithResultAt(WithoutLinks(result)) is { } run && !AreSame(run, directory))
                throw Refusal(directory, $"{result} leads to the results of the run in {run}, which must not be overwritten");
            if (ContentOf(result) is { } content)
                throw Refusal(directory, $"{result} is {content}, which must not be overwritten");
        }
    }

    private static BadInputException Refusal(string directory, string cause) =>
        new($"cannot write in {directory}: {cause}. Choose another --out");

    // A path that cannot be read or followed is left to the code that writes there, which reports it in its own terms.
    private static string? ContentOf(string path)
    {
        try
        {
            using var call = new DiskCall(path);
            return ProtectedContent.Of(path);
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static string WithoutLinks(string path)
    {
        var fullPath = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        try
        {
            return Path.TrimEndingDirectorySeparator(WrittenFiles.TargetOf(fullPath));
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            return fullPath;
        }
    }
}

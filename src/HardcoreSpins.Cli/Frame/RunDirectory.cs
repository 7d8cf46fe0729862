using System.CommandLine;
using System.CommandLine.Parsing;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>Where runs are kept, and what a user may type for one.</summary>
internal static class RunDirectory
{
    public const string Help = "The run directory, or the name or sweep file of a run in runs/.";

    public const string ArgumentName = "DIR";

    private const string RunsFolder = "runs";
    private const int MostNamed = 8;

    /// <summary>Where a sweep of this name runs unless told otherwise.</summary>
    public static string DefaultFor(string name) => Under(DirectoryNames.For(name));

    /// <summary>The directory that an argument means. One that exists is never passed over, even if it holds no run.</summary>
    /// <exception cref="BadInputException">It is empty, or a file that leads to no run.</exception>
    public static string Find(string given)
    {
        // A script's unset variable would otherwise mean the current directory.
        if (given == "")
            throw new BadInputException("the name of the directory is empty");
        if (Directory.Exists(given))
            return given;
        var found = File.Exists(given) ? OfFile(given) : Under(DirectoryNames.For(Path.TrimEndingDirectorySeparator(given)));
        if (!Directory.Exists(found))
            return given;
        Messages.Progress($"Using the run in {found}");
        return found;
    }

    /// <summary>Which runs a command that failed may have meant, if it named a directory that holds none.</summary>
    public static string? AdviceOn(ParseResult parsed)
    {
        var directories = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .Where(result => result.Argument.Name == ArgumentName);
        foreach (var result in directories)
        {
            foreach (var token in result.Tokens)
            {
                var given = Path.TrimEndingDirectorySeparator(token.Value);
                if (AdviceOn(given, acceptsPool: result.Argument is not INeedsRun) is { } advice)
                    return advice;
            }
        }
        return null;
    }

    public static bool HoldsRun(string directory) => File.Exists(Path.Combine(directory, RunStore.FileName));

    private static string? AdviceOn(string given, bool acceptsPool)
    {
        var isUsable = HoldsRun(given) || (acceptsPool && PoolDirectory.IsPool(given));
        if (given == "" || File.Exists(given) || isUsable)
            return null;
        if (Directory.Exists(given))
            return NameRunsInside(given);
        return HoldsRun(Under(DirectoryNames.For(given))) ? null : SuggestSimilarRun(given);
    }

    private static string? NameRunsInside(string directory)
    {
        string[] runs = [.. RunsIn(directory), .. RunsIn(Path.Combine(directory, RunsFolder))];
        if (runs.Length == 0)
            return null;
        var more = runs.Length > MostNamed ? ", …" : "";
        return $"These hold a run: {string.Join(", ", runs.Take(MostNamed))}{more}";
    }

    private static string? SuggestSimilarRun(string given)
    {
        var beside = ParentOr(RunsFolder, given);
        string[] names = [.. RunsIn(beside).Select(run => Path.GetFileName(run))];
        if (names.Length > 0 && Spelling.Near(Path.GetFileName(given), names) is { } meant)
            return $"Did you mean {Path.Combine(beside, meant)}?";
        return null;
    }

    private static IEnumerable<string> RunsIn(string directory)
    {
        if (!Directory.Exists(directory))
            return [];
        return Directory.GetDirectories(directory, "*", new EnumerationOptions { IgnoreInaccessible = true })
            .Where(inside => HoldsRun(inside) && inside != PoolDirectory.FolderOf(directory))
            .Order(StringComparer.Ordinal);
    }

    private static string Under(string name) => Path.Combine(RunsFolder, name);

    private static string ParentOr(string fallback, string path) =>
        Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : fallback;

    private static string OfFile(string file)
    {
        if (Path.GetFileName(file) == RunStore.FileName)
            return ParentOr(".", file);
        string directory;
        try
        {
            directory = DefaultFor(SweepFile.Read(file, overrides: [], DefaultFor).Name);
        }
        catch (BadInputException unreadable)
        {
            throw new BadInputException(
                $"{file} is neither a run directory nor a valid sweep file: give the directory, such as {Under("NAME")}",
                unreadable);
        }
        if (Directory.Exists(directory))
            return directory;
        throw new BadInputException(
            $"{file} is a sweep file, and there is no run in {directory}. Give the directory that was its --out, "
            + $"or start it with 'hcspins run {file}'");
    }
}

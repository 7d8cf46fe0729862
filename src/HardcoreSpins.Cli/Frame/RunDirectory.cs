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

    private const int MostNamed = 8;

    public static string DefaultFor(Sweep sweep) => Under(sweep.DirectoryName);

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
    public static string? AdviceOn(ParseResult parsed) => parsed.CommandResult.Children.OfType<ArgumentResult>()
        .Where(argument => argument.Argument.Name == "DIR").SelectMany(argument => argument.Tokens)
        .Select(token => AdviceOn(Path.TrimEndingDirectorySeparator(token.Value), parsed.CommandResult.Command.Name))
        .FirstOrDefault(advice => advice is not null);

    public static bool HoldsRun(string directory) => File.Exists(Path.Combine(directory, RunStore.FileName));

    private static string? AdviceOn(string given, string command)
    {
        var needsRun = command is "verify" or "report" or "export" or "backup" or "merge";
        if (given == "" || File.Exists(given) || HoldsRun(given) || (PoolHome.IsPool(given) && !needsRun))
            return null;
        if (Directory.Exists(given))
        {
            string[] inside = [.. RunsIn(given), .. RunsIn(Path.Combine(given, Under("")))];
            return inside is [] ? null
                : $"These hold a run: {string.Join(", ", inside.Take(MostNamed))}{(inside.Length > MostNamed ? ", …" : "")}";
        }
        if (HoldsRun(Under(DirectoryNames.For(given))))
            return null;
        var beside = Path.GetDirectoryName(given) is { Length: > 0 } parent ? parent : Under("");
        string[] names = [.. RunsIn(beside).Select(run => Path.GetFileName(run))];
        return names is not [] && Spelling.Near(Path.GetFileName(given), names) is { } meant
            ? $"Did you mean {Path.Combine(beside, meant)}?"
            : null;
    }

    private static IEnumerable<string> RunsIn(string directory) => Directory.Exists(directory)
        ? Directory.GetDirectories(directory, "*", new EnumerationOptions { IgnoreInaccessible = true })
            .Where(inside => HoldsRun(inside) && inside != PoolHome.FolderOf(directory)).Order(StringComparer.Ordinal)
        : [];

    private static string Under(string name) => Path.Combine("runs", name);

    private static string OfFile(string file)
    {
        if (Path.GetFileName(file) == RunStore.FileName)
            return Path.GetDirectoryName(file) is { Length: > 0 } parent ? parent : ".";
        string directory;
        try
        {
            directory = DefaultFor(SweepFile.Read(file));
        }
        catch (BadInputException unreadable)
        {
            throw new BadInputException(
                $"{file} is neither a run directory nor a valid sweep file: give the directory, such as {Under("NAME")}",
                unreadable);
        }
        return Directory.Exists(directory) ? directory : throw new BadInputException(
            $"{file} is a sweep file, and there is no run in {directory}. Give the directory that was its --out, "
            + $"or start it with 'hcspins run {file}'");
    }
}

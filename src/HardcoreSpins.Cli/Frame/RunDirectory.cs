using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Where runs are kept, and what a user may type for one.</summary>
internal static class RunDirectory
{
    public const string Help = "The run directory, or the name or sweep file of a run in runs/.";

    public static string DefaultFor(Sweep sweep) => Under(sweep.DirectoryName);

    /// <summary>The directory that an argument means. One that exists is never passed over, even if it holds no run.</summary>
    /// <exception cref="BadInputException">It is a file that leads to no run.</exception>
    public static string Find(string given)
    {
        if (Directory.Exists(given))
            return given;
        var found = File.Exists(given) ? OfFile(given) : Under(DirectoryNames.For(Path.TrimEndingDirectorySeparator(given)));
        if (!Directory.Exists(found))
            return given;
        Messages.Progress($"Using the run in {found}");
        return found;
    }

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

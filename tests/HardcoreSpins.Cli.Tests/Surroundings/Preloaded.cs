namespace HardcoreSpins.Cli.Tests;

/// <summary>The C files of this folder, which stand in for file systems that the test machine does not have.</summary>
internal static class Preloaded
{
    /// <summary>Builds one, and returns the shell's command that preloads it.</summary>
    public static string Export(string name, Workspace workspace)
    {
        var library = workspace.PathOf($"{name}.so");
        var source = Repository.PathOf("tests", "HardcoreSpins.Cli.Tests", "Surroundings", $"{name}.c");
        if (!File.Exists(library))
            CCompiler.BuildLibrary(source, library);
        return $"export LD_PRELOAD='{library}'";
    }
}

using System.IO.Compression;

namespace HardcoreSpins.Testing;

/// <summary>The directories in tests/releases.</summary>
internal static class ReleasedWork
{
    public static string Unpack(string release, string name, string directory)
    {
        ZipFile.ExtractToDirectory(Repository.PathOf("tests", "releases", release, $"{name}.zip"), directory);
        return directory;
    }
}

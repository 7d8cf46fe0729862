namespace HardcoreSpins.Sweeps;

internal static class Directories
{
    public static bool AreSame(string a, string b) => Full(a) == Full(b);

    /// <summary>Creates a directory so that a power cut cannot take it away, with all that was committed inside it.</summary>
    public static void CreateDurably(string directory)
    {
        var path = Full(directory);
        if (Directory.Exists(path) || Path.GetDirectoryName(path) is not { } parent)
            return;
        CreateDurably(parent);
        Directory.CreateDirectory(path);
        Sync(parent);
    }

    /// <inheritdoc cref="Posix.SyncDirectory"/>
    public static void Sync(string directory) => Posix.SyncDirectory(directory);

    private static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
}

using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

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

    /// <summary>Writes a directory's list of names to the disk, where the file system allows that.</summary>
    public static void Sync(string directory)
    {
        // .NET refuses to open a directory.
        if (OperatingSystem.IsWindows() || Open(Encoding.UTF8.GetBytes(directory + '\0'), flags: 0) is not (>= 0 and var opened))
            return;
        using var handle = new SafeFileHandle(opened, ownsHandle: true);
        _ = Flush(opened);
    }

    private static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Flush(int descriptor);
}

using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Microsoft.Win32.SafeHandles;

namespace HardcoreSpins.Cli;

/// <summary>
/// Loads SQLite on Linux from what the program carries, when .NET has found none that loads. That happens in two cases.
/// The one-file package has it only as a resource, since .NET would unpack it under the home directory, and refuse to start where
/// that is missing, full or read-only. And the usual build needs glibc 2.34, so older systems get an earlier one.
/// </summary>
internal static class CarriedSqlite
{
    private const string LibraryName = "e_sqlite3";

    // MFD_CLOEXEC.
    private const uint CloseOnExec = 1;

    private static readonly Lazy<nint> Library = new(Load);

    // The best first. Package.targets adds the first, and OlderSqlite.targets the second.
    private static string[] Builds => [LibraryName, $"{LibraryName}.older.{RuntimeInformation.ProcessArchitecture}"];

    public static void Offer()
    {
        if (OperatingSystem.IsLinux())
            AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) => name == LibraryName ? Library.Value : 0;
    }

    /// <returns>The library's handle, or 0 if the program carries none for this processor.</returns>
    private static nint Load()
    {
        DllNotFoundException? lastRefusal = null;
        foreach (var name in Builds)
        {
            using var build = Open(name);
            if (build is null)
                continue;
            try
            {
                return LoadFromMemory(build);
            }
            catch (DllNotFoundException refusal)
            {
                lastRefusal = refusal;
            }
        }
        if (lastRefusal is null)
            return 0;
        // .NET puts advice for programmers first, and the system's reason on the last line.
        var reason = lastRefusal.Message.TrimEnd().Split('\n')[^1];
        throw new DllNotFoundException($"cannot load SQLite: {reason}", lastRefusal);
    }

    /// <summary>A resource, or else a file beside the program, or null.</summary>
    private static Stream? Open(string name)
    {
        if (typeof(CarriedSqlite).Assembly.GetManifestResourceStream(name) is { } resource)
            return resource;
        var path = Path.Combine(AppContext.BaseDirectory, name);
        return File.Exists(path) ? File.OpenRead(path) : null;
    }

    private static nint LoadFromMemory(Stream library)
    {
        var descriptor = CreateInMemory("sqlite\0"u8.ToArray(), CloseOnExec);
        if (descriptor < 0)
            throw new DllNotFoundException(Marshal.GetLastPInvokeErrorMessage());
        using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        using var file = new FileStream(handle, FileAccess.Write, bufferSize: 0);
        library.CopyTo(file);
        return NativeLibrary.Load($"/proc/self/fd/{descriptor}");
    }

    [DllImport("libc", EntryPoint = "memfd_create", SetLastError = true)]
    private static extern int CreateInMemory(byte[] name, uint flags);
}

using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Microsoft.Win32.SafeHandles;

namespace HardcoreSpins.Cli;

/// <summary>
/// Loads SQLite from memory, in the Linux package, which carries it as a resource. .NET would unpack it under the home
/// directory, and refuse to start where that is missing, full or read-only.
/// </summary>
internal static class CarriedSqlite
{
    private const string Name = "e_sqlite3";
    private const uint CloseOnExec = 1;

    private static readonly Lazy<nint> Library = new(Load);

    public static void Offer() =>
        AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) => name == Name ? Library.Value : 0;

    private static nint Load()
    {
        using var carried = typeof(CarriedSqlite).Assembly.GetManifestResourceStream(Name);
        if (carried is null)
            return 0;
        var descriptor = CreateInMemory("sqlite\0"u8.ToArray(), CloseOnExec);
        if (descriptor < 0)
            throw new DllNotFoundException($"cannot load SQLite: {Marshal.GetLastPInvokeErrorMessage()}");
        using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        using var file = new FileStream(handle, FileAccess.Write, bufferSize: 0);
        carried.CopyTo(file);
        return NativeLibrary.Load($"/proc/self/fd/{descriptor}");
    }

    [DllImport("libc", EntryPoint = "memfd_create", SetLastError = true)]
    private static extern int CreateInMemory(byte[] name, uint flags);
}

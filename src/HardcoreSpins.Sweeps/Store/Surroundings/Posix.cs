using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace HardcoreSpins.Sweeps;

/// <summary>The calls to the C library for which .NET has no counterpart. Each has an answer for Windows too.</summary>
internal static class Posix
{
    private const int LockShared = 1;
    private const int LockExclusive = 2;
    private const int LockWithoutWaiting = 4;
    private const int NoSuchProcess = 3;

    private const int RelativeToWorkingDirectory = -100;
    private const int StatxWantsInode = 0x100;
    private const int StatxBytes = 256;
    private const int StatxInodeOffset = 32;

    private static int CloseOnExec => OperatingSystem.IsLinux() ? 0x80000 : 0x1000000;

    /// <summary>Writes a directory's list of names to the disk, where the file system allows that.</summary>
    public static void SyncDirectory(string directory)
    {
        using var handle = OpenForReading(directory);
        if (handle is not null)
            _ = Fsync(Descriptor(handle));
    }

    /// <summary>Locks again a file that this handle has locked. False if the file system has no locks.</summary>
    public static bool AcceptsLock(SafeFileHandle file) =>
        OperatingSystem.IsWindows() || Flock(Descriptor(file), LockExclusive | LockWithoutWaiting) == 0;

    /// <summary>Whether a lock on the file keeps a further handle out.</summary>
    public static bool IsLockedExclusively(string path)
    {
        if (OperatingSystem.IsWindows())
            return true;
        using var file = OpenForReading(path);
        return file is not null && IsKeptOut(file, LockShared);
    }

    /// <summary>Whether one lock keeps out another. They are tried on the directory, where they are in nobody's way.</summary>
    public static bool LocksExclude(string directory)
    {
        if (OperatingSystem.IsWindows())
            return true;
        using var first = OpenForReading(directory);
        using var second = OpenForReading(directory);
        return first is not null && second is not null && (IsKeptOut(first, LockExclusive) || IsKeptOut(second, LockExclusive));
    }

    /// <summary>Only for Linux. It is also true of another user's process.</summary>
    public static bool ProcessExists(int id) =>
        id > 0 && (Kill(id, signal: 0) == 0 || Marshal.GetLastPInvokeError() != NoSuchProcess);

    /// <summary>The number by which a file system knows a file, or 0 if that cannot be found out.</summary>
    public static ulong InodeOf(string path)
    {
        if (!OperatingSystem.IsLinux())
            return 0;
        try
        {
            var status = new byte[StatxBytes];
            var isKnown = Statx(RelativeToWorkingDirectory, CString(path), flags: 0, StatxWantsInode, status) == 0;
            return isKnown ? BitConverter.ToUInt64(status, StatxInodeOffset) : 0;
        }
        catch (EntryPointNotFoundException)
        {
            // The C library is older than statx.
            return 0;
        }
    }

    /// <summary>Unlike .NET, this opens directories too, and takes no lock. Null if it fails.</summary>
    private static SafeFileHandle? OpenForReading(string path)
    {
        if (OperatingSystem.IsWindows())
            return null;
        var descriptor = Open(CString(path), CloseOnExec);
        return descriptor < 0 ? null : new SafeFileHandle(descriptor, ownsHandle: true);
    }

    private static bool IsKeptOut(SafeFileHandle file, int kind) =>
        Flock(Descriptor(file), kind | LockWithoutWaiting) != 0 && Marshal.GetLastPInvokeError() == FileErrors.WouldBlock;

    private static int Descriptor(SafeFileHandle file) => (int)file.DangerousGetHandle();

    private static byte[] CString(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Fsync(int descriptor);

    [DllImport("libc", EntryPoint = "kill", SetLastError = true)]
    private static extern int Kill(int process, int signal);

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int directory, byte[] path, int flags, int wanted, [Out] byte[] status);

    /// <summary>
    /// It is looked up in the whole process, as .NET's and SQLite's own calls are. Asking the C library by name would pass over
    /// a preloaded one, through which some clusters' file systems work.
    /// </summary>
    private static unsafe int Flock(int descriptor, int operation)
    {
        var flock = (delegate* unmanaged<int, int, int>)NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "flock");
        var outcome = flock(descriptor, operation);
        Marshal.SetLastPInvokeError(Marshal.GetLastSystemError());
        return outcome;
    }
}

namespace HardcoreSpins.Sweeps;

/// <summary>Tells the file system's errors apart. Outside Windows, .NET gives the system's own number as the HResult.</summary>
internal static class FileErrors
{
    private const int WindowsSharingViolation = unchecked((int)0x80070020);
    private const int WindowsFileExists = unchecked((int)0x80070050);
    private const int WindowsDiskFull = unchecked((int)0x80070070);
    private const int FileExists = 17;
    private const int NoSpace = 28;

    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    private static int OverQuota => OperatingSystem.IsLinux() ? 122 : 69;

    private static int StaleHandle => OperatingSystem.IsLinux() ? 116 : 70;

    public static bool IsRefusal(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>What NFS says of an open file that another machine has deleted.</summary>
    public static bool IsStaleHandle(Exception error) => error.HResult == StaleHandle;

    public static bool IsLockedByAnother(Exception error) =>
        error.HResult == WouldBlock || error.HResult == WindowsSharingViolation;

    public static bool IsNameTaken(Exception error) => error.HResult is FileExists or WindowsFileExists;

    public static bool IsDiskFull(Exception error) => error.HResult is NoSpace or WindowsDiskFull || error.HResult == OverQuota;

    /// <summary>What is read, or the fallback if the file system refuses.</summary>
    public static T OrElse<T>(Func<T> read, T fallback)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            return fallback;
        }
    }

    /// <summary>Makes a change that may fail without harm.</summary>
    public static void Ignore(Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            // The caller does not depend on it.
        }
    }
}

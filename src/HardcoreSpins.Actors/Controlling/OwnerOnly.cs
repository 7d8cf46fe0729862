using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;

namespace HardcoreSpins.Actors;

/// <summary>Folders that no other user can enter.</summary>
internal static class OwnerOnly
{
    private const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>False also for a folder that was put in place of this user's own.</summary>
    public static bool Holds(string folder) => new DirectoryInfo(folder) is { Exists: true, LinkTarget: null } found
        && (OperatingSystem.IsWindows() || (found.UnixFileMode & ~UnixFileMode.SetGroup) == Mode);

    /// <exception cref="IOException">Its parent is gone, or the file system cannot keep others out.</exception>
    public static void CreateAfresh(string folder)
    {
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
        // .NET would bring a deleted run directory back.
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(folder))))
            throw new DirectoryNotFoundException($"{folder} has no parent");
        if (OperatingSystem.IsWindows())
            new DirectoryInfo(folder).Create(ForThisUser());
        else
            Directory.CreateDirectory(folder, Mode);
        if (Holds(folder))
            return;
        Directory.Delete(folder, recursive: true);
        throw new IOException($"the file system cannot keep other users out of {folder}");
    }

    [SupportedOSPlatform("windows")]
    private static DirectorySecurity ForThisUser()
    {
        using var user = WindowsIdentity.GetCurrent();
        var security = new DirectorySecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new FileSystemAccessRule(
            user.User!, FileSystemRights.FullControl, InheritanceFlags.ObjectInherit, PropagationFlags.None,
            AccessControlType.Allow));
        return security;
    }
}

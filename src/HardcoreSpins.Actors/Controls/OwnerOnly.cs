using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;

namespace HardcoreSpins.Actors;

/// <summary>Folders and files that no other user can open.</summary>
internal static class OwnerOnly
{
    private const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    // Stands for a file's owner in Windows' access rules.
    private const string OwnerRights = "S-1-3-4";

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
            new DirectoryInfo(folder).Create(ForThisUser(new DirectorySecurity(), InheritanceFlags.ObjectInherit));
        else
            Directory.CreateDirectory(folder, Mode);
        if (Holds(folder))
            return;
        Directory.Delete(folder, recursive: true);
        throw new IOException($"the file system cannot keep other users out of {folder}");
    }

    /// <exception cref="IOException">The file exists.</exception>
    public static FileStream CreateFile(string path) => OperatingSystem.IsWindows()
        ? new FileInfo(path).Create(
            FileMode.CreateNew, FileSystemRights.Write, FileShare.None, bufferSize: 4096, FileOptions.None,
            ForThisUser(new FileSecurity(), InheritanceFlags.None))
        : new FileStream(path, new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
        });

    /// <summary>The commands that would shut other users out of a file, or null if they are.</summary>
    public static string? RemedyFor(FileStream file, string path)
    {
        if (!OperatingSystem.IsWindows())
            return (File.GetUnixFileMode(file.SafeFileHandle) & ~Mode) == 0 ? null : $"'chmod 600 {path}'";
        using var user = WindowsIdentity.GetCurrent();
        return IsOpenToOthers(file.GetAccessControl(), user.User!)
            ? $"'icacls \"{path}\" /reset' and then 'icacls \"{path}\" /inheritance:r /grant:r \"{user.Name}:F\"'"
            : null;
    }

    /// <summary>The system and the administrators do not count, since like root they can read anything.</summary>
    [SupportedOSPlatform("windows")]
    private static bool IsOpenToOthers(FileSecurity security, SecurityIdentifier user) =>
        security.GetAccessRules(includeExplicit: true, includeInherited: true, typeof(SecurityIdentifier))
            .Cast<FileSystemAccessRule>()
            .Any(rule => rule is { AccessControlType: AccessControlType.Allow, IdentityReference: SecurityIdentifier who }
                && who != user && who.Value != OwnerRights && !who.IsWellKnown(WellKnownSidType.LocalSystemSid)
                && !who.IsWellKnown(WellKnownSidType.BuiltinAdministratorsSid));

    [SupportedOSPlatform("windows")]
    private static T ForThisUser<T>(T security, InheritanceFlags inheritance) where T : FileSystemSecurity
    {
        using var user = WindowsIdentity.GetCurrent();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new FileSystemAccessRule(
            user.User!, FileSystemRights.FullControl, inheritance, PropagationFlags.None, AccessControlType.Allow));
        return security;
    }
}

using System.Text;

namespace HardcoreSpins.Sweeps;

/// <summary>What an <see cref="OwnerFile"/> held when it was read, and what follows from that about its owner.</summary>
/// <param name="Owner">Null if the file is still being written, or was cut short by a power cut.</param>
/// <param name="Heartbeat">The file's time of modification, which the owner sets by its own clock.</param>
internal sealed record OwnerRecord(Owner? Owner, DateTime Heartbeat)
{
    /// <summary>An owner that has been silent for so long counts as dead.</summary>
    public static readonly TimeSpan Expiry = TimeSpan.FromSeconds(60);

    private const int MaxBytes = 2048;

    /// <summary>By this machine's clock. A heartbeat far in the future must not hold the directory until then.</summary>
    public bool LooksExpired => (DateTime.UtcNow - Heartbeat).Duration() > Expiry;

    /// <summary>Null if there is no such file.</summary>
    public static OwnerRecord? Read(string path)
    {
        if (!File.Exists(path))
            return null;
        try
        {
            // The time is asked of the open file, because opening makes NFS forget what it has cached.
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            Span<byte> bytes = stackalloc byte[MaxBytes];
            var length = RandomAccess.Read(file, bytes, fileOffset: 0);
            return new OwnerRecord(Owner.Parse(Encoding.UTF8.GetString(bytes[..length])), File.GetLastWriteTimeUtc(file));
        }
        catch (IOException gone)
            when (gone is FileNotFoundException or DirectoryNotFoundException || FileErrors.IsStaleHandle(gone))
        {
            return null;
        }
    }

    /// <summary>Whether it was written for another <c>run.lock</c>: the directory is a copy, or that file was deleted.</summary>
    public bool IsForAnotherLock(string directory)
    {
        if (Owner is null or { LockInode: 0 })
            return false;
        var inode = Posix.InodeOf(Path.Combine(directory, RunLock.FileName));
        return inode != 0 && inode != Owner.LockInode;
    }

    /// <summary>
    /// Whether the owner is known to be gone, so that nobody need wait for its heartbeat to expire. The caller has found that
    /// no other process that it can see has locked <c>run.lock</c>.
    /// </summary>
    public bool HasCertainlyEnded(string directory)
    {
        if (Owner is null)
            return Heartbeat < ProcessIdentity.BootTime;
        if (!Owner.Process.SharesKernel)
        {
            // Two machines may have one name, but only this one's earlier life is silent since the boot.
            return Owner.Process.Host == ProcessIdentity.Current.Host && Heartbeat < ProcessIdentity.BootTime;
        }
        if (IsForAnotherLock(directory))
            return true;
        if (Owner.Process.IsAlive() is not { } isAlive)
        {
            // It is in another container, say. Its lock would show, provided that locks work for both.
            return Owner.HasWorkingLock && Posix.LocksExclude(directory);
        }
        var wasReleasedHere = Owner.Process == ProcessIdentity.Current && !Heartbeats.Includes(Owner.Token);
        return !isAlive || wasReleasedHere;
    }
}

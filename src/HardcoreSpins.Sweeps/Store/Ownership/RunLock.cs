namespace HardcoreSpins.Sweeps;

/// <summary>Keeps a second writer out of a run directory, and tells readers whether there is a first.</summary>
/// <remarks>
/// It has two parts, and a directory is held while either says so. The lock on <c>run.lock</c> ends with its process, and is all
/// that earlier releases know. But many clusters' file systems keep a lock on the machine that took it, so there is also the
/// <see cref="OwnerFile"/>. The lock is taken first and released last.
/// </remarks>
internal sealed class RunLock : IDisposable
{
    public const string FileName = "run.lock";

    private const string LocksOffVariable = "DOTNET_SYSTEM_IO_DISABLEFILELOCKING";
    private const int LockAttempts = 20;
    private static readonly TimeSpan PauseBetweenAttempts = TimeSpan.FromMilliseconds(50);

    private readonly OwnerFile _ownerFile;

    // Always open and locked. If somebody deletes it, it excludes nobody until Renew replaces it.
    private FileStream _lockFile;

    private RunLock(FileStream lockFile, OwnerFile ownerFile)
    {
        _lockFile = lockFile;
        _ownerFile = ownerFile;
    }

    /// <summary>Whether either file was ever deleted or replaced, so that another writer could have come in.</summary>
    public bool HadGap { get; private set; }

    /// <inheritdoc cref="OwnerFile.IsTakenOver"/>
    public bool IsTakenOver => _ownerFile.IsTakenOver;

    /// <summary>
    /// Takes the directory, and creates it if need be. That is immediate unless a process on another machine has it, or died
    /// with it: then it takes up to a minute to find out which.
    /// </summary>
    /// <exception cref="StoreException">Another process holds it, or its disk is full or has no locks.</exception>
    public static RunLock Acquire(string directory, Patience? patience = null)
    {
        using var call = new DiskCall(directory);
        FileStream? lockFile = null;
        try
        {
            Directories.CreateDurably(directory);
            lockFile = AwaitLock(Path.Combine(directory, FileName)) ?? throw StoreException.InUse(directory, HolderOf(directory));
            RequireLocks(lockFile, directory);
            return new RunLock(lockFile, OwnerFile.Take(directory, patience ?? Patience.Default));
        }
        catch (Exception refused)
        {
            lockFile?.Dispose();
            if (FileErrors.IsDiskFull(refused))
                throw StoreException.DiskFull(directory, refused);
            if (refused is (IOException and not StoreException) or UnauthorizedAccessException or ArgumentException)
                throw new BadInputException($"cannot use '{directory}' as a run directory: {refused.Message}", refused);
            throw;
        }
    }

    /// <summary>Whether a process on any machine holds the directory. It writes nothing, and does not wait.</summary>
    public static bool IsHeld(string directory)
    {
        using var call = new DiskCall(directory);
        return IsLocked(directory) || (RecordIn(directory) is { } record && ShowsLife(record, directory));
    }

    /// <summary>Whether it is held by a process that this one's locks may fail to reach.</summary>
    public static bool IsHeldOutOfReach(string directory)
    {
        using var call = new DiskCall(directory);
        if (RecordIn(directory) is not { Owner: { } owner } record)
            return false;
        var isWithinReach = owner.Process.SharesKernel && IsLocked(directory);
        return !isWithinReach && ShowsLife(record, directory);
    }

    /// <summary>Who holds a directory that is held. Null if it has left no record, as earlier releases do not.</summary>
    public static ProcessIdentity? HolderOf(string directory)
    {
        if (RecordIn(directory) is not { Owner: { } owner } record)
            return null;
        if (owner.Process.SharesKernel && record.IsForAnotherLock(directory))
            return null;
        var isAlive = owner.Process.IsAlive() ?? !record.LooksExpired;
        return isAlive ? owner.Process : null;
    }

    /// <inheritdoc cref="OwnerFile.MayWrite"/>
    public bool MayWrite() => _ownerFile.MayWrite();

    /// <summary>Puts back what was deleted or replaced. False if another process has taken the directory.</summary>
    public bool Renew()
    {
        try
        {
            var isLockInPlace = IsLockInPlace();
            if (isLockInPlace && _ownerFile.Confirm())
                return true;
            HadGap = true;
            return (isLockInPlace || TryLockAgain()) && _ownerFile.Restore();
        }
        catch (Exception refused) when (FileErrors.IsRefusal(refused))
        {
            // What keeps this process from making the files, as a full disk does, keeps others from it too.
            HadGap = true;
            return true;
        }
    }

    public void Dispose()
    {
        using var call = new DiskCall(_lockFile.Name);
        _ownerFile.Dispose();
        _lockFile.Dispose();
    }

    private static OwnerRecord? RecordIn(string directory) =>
        FileErrors.OrElse(() => OwnerRecord.Read(Path.Combine(directory, OwnerFile.FileName)), null);

    // A record from another machine counts even if it looks like a copy: some file systems give each machine other inode numbers.
    private static bool ShowsLife(OwnerRecord record, string directory) =>
        record.Owner is not null && !record.LooksExpired && !record.HasCertainlyEnded(directory);

    private static bool IsLocked(string directory)
    {
        try
        {
            // .NET takes a shared lock on a file that it opens for reading.
            File.OpenHandle(Path.Combine(directory, FileName), share: FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (Exception refused) when (FileErrors.IsRefusal(refused))
        {
            return FileErrors.IsLockedByAnother(refused);
        }
    }

    /// <summary>.NET says nothing if the file system refuses a lock, or if it has been told to take none.</summary>
    private static void RequireLocks(FileStream lockFile, string directory)
    {
        if (Environment.GetEnvironmentVariable(LocksOffVariable) is not null && !IsLocked(directory))
            throw new StoreException($"{LocksOffVariable} switches off the file locks that protect {directory}: unset it");
        if (!Posix.AcceptsLock(lockFile.SafeFileHandle))
            throw StoreException.NoLocks(directory);
    }

    private static FileStream? AwaitLock(string path)
    {
        // IsHeld takes the lock for an instant, so one refusal proves nothing.
        for (var attempt = 0; attempt < LockAttempts; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException refused) when (FileErrors.IsLockedByAnother(refused))
            {
                Thread.Sleep(PauseBetweenAttempts);
            }
        }
        return null;
    }

    private bool TryLockAgain()
    {
        // A refusal may come from this process's own lock, if the file was only touched while its times were compared.
        if (AwaitLock(_lockFile.Name) is not { } renewed)
            return IsLockInPlace();
        _lockFile.Dispose();
        _lockFile = renewed;
        return true;
    }

    // Not every system tells a file's identity. But nothing writes to this one, so its time is as good.
    private bool IsLockInPlace()
    {
        var file = new FileInfo(_lockFile.Name);
        var named = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!;
        var time = named.LastWriteTimeUtc;
        try
        {
            return time == File.GetLastWriteTimeUtc(_lockFile.SafeFileHandle);
        }
        catch (IOException)
        {
            // On NFS, the handle of a file that another machine has deleted is stale.
            return false;
        }
    }
}

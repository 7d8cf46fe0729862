namespace HardcoreSpins.Sweeps;

/// <summary>Keeps a second writer out of a run directory. The operating system releases it however the process ends.</summary>
internal sealed class RunLock : IDisposable
{
    public const string FileName = "run.lock";
    private const string LocksOff = "DOTNET_SYSTEM_IO_DISABLEFILELOCKING";
    private const int Attempts = 20;

    private FileStream _held;

    private RunLock(FileStream held) => _held = held;

    /// <summary>Whether the file was ever deleted or replaced, so that another writer could have come in.</summary>
    public bool HadGap { get; private set; }

    /// <summary>Takes the lock, and creates the directory if need be.</summary>
    public static RunLock Acquire(string directory)
    {
        using var call = new DiskCall(directory);
        try
        {
            Directories.CreateDurably(directory);
            var held = Await(Path.Combine(directory, FileName))
                ?? throw new StoreException($"another hcspins process is using {directory}: stop it, or choose another --out");
            // .NET ignores a lock that the file system refuses, so only a second attempt shows that it holds.
            using var second = TryTake(held.Name);
            if (second is null)
                return new RunLock(held);
            held.Dispose();
            throw Environment.GetEnvironmentVariable(LocksOff) is null
                ? StoreException.NoLocks(directory)
                : new StoreException($"{LocksOff} switches off the file locks that protect {directory}: unset it");
        }
        catch (Exception refused)
            when (refused is (IOException and not StoreException) or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"cannot use '{directory}' as a run directory: {refused.Message}", refused);
        }
    }

    public static bool IsHeld(string directory)
    {
        using var call = new DiskCall(directory);
        try
        {
            File.Open(Path.Combine(directory, FileName), FileMode.Open, FileAccess.Read, FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            return IsContention(refused);
        }
    }

    /// <summary>Takes the lock again if its file was deleted or replaced. False if another process has taken it.</summary>
    public bool Renew()
    {
        try
        {
            if (IsInPlace())
                return true;
            if (Await(_held.Name) is not { } renewed)
                return IsInPlace();
            _held.Dispose();
            _held = renewed;
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            // What keeps this process from making the file, as a full disk does, keeps others from it too.
        }
        return HadGap = true;
    }

    public void Dispose() => _held.Dispose();

    // .NET does not tell a file's identity. But nothing writes to this one, so its time is as good.
    private bool IsInPlace()
    {
        var file = new FileInfo(_held.Name);
        var named = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!;
        var time = named.LastWriteTimeUtc;
        try
        {
            return time == File.GetLastWriteTimeUtc(_held.SafeFileHandle);
        }
        catch (IOException)
        {
            // On NFS, the handle of a file that another machine has deleted is stale.
            return false;
        }
    }

    private static FileStream? Await(string path)
    {
        // IsHeld takes the lock for an instant, so one refusal proves nothing.
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            if (TryTake(path) is { } held)
                return held;
            Thread.Sleep(50);
        }
        return null;
    }

    private static FileStream? TryTake(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException refused) when (IsContention(refused))
        {
            return null;
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    private static bool IsContention(Exception refused) => refused.HResult is 11 or 35 or unchecked((int)0x80070020);
}

namespace HardcoreSpins.Sweeps;

/// <summary>Keeps a second writer out of a run directory. The operating system releases it however the process ends.</summary>
internal static class RunLock
{
    public const string FileName = "run.lock";
    private const string LocksOff = "DOTNET_SYSTEM_IO_DISABLEFILELOCKING";
    private const int Attempts = 20;

    /// <summary>Takes the lock, and creates the directory if need be.</summary>
    public static IDisposable Acquire(string directory)
    {
        using var call = new DiskCall(directory);
        try
        {
            Directories.CreateDurably(directory);
            var held = Await(Path.Combine(directory, FileName), directory);
            // .NET ignores a lock that the file system refuses, so only a second attempt shows that it holds.
            using var second = TryTake(held.Name);
            if (second is null)
                return held;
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

    private static FileStream Await(string path, string directory)
    {
        // IsHeld takes the lock for an instant, so one refusal proves nothing.
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            if (TryTake(path) is { } held)
                return held;
            Thread.Sleep(50);
        }
        throw new StoreException($"another hcspins process is using {directory}: stop it, or choose another --out");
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

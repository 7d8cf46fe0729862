namespace HardcoreSpins.Sweeps;

/// <summary>Keeps a second writer out of a run directory. The operating system releases it however the process ends.</summary>
internal static class RunLock
{
    private const string FileName = "run.lock";
    private const int Attempts = 20;

    public static IDisposable Acquire(string directory)
    {
        // IsHeld takes the lock for an instant, so one refusal proves nothing.
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream(
                    Path.Combine(directory, FileName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException refused) when (IsContention(refused))
            {
                if (attempt == Attempts)
                    throw new StoreException(
                        $"another hcspins process is using {directory}: stop it, or choose another --out", refused);
                Thread.Sleep(50);
            }
        }
    }

    public static bool IsHeld(string directory)
    {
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

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    private static bool IsContention(Exception refused) => refused.HResult is 11 or 35 or unchecked((int)0x80070020);
}

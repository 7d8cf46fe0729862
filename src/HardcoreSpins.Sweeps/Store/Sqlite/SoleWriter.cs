namespace HardcoreSpins.Sweeps;

/// <summary>
/// A writer keeps the index of the chains in memory, so it must never commit after another has. The lock sees to that only
/// while nobody deletes its file.
/// </summary>
/// <param name="readVersion">Gives a number that changes whenever another connection commits.</param>
internal sealed class SoleWriter(RunLock writerLock, string path, Func<long> readVersion)
{
    private readonly long _version = readVersion();

    /// <summary>Restores the lock if need be. Returns why this process must write no more, or null if it may.</summary>
    public StoreException? Check() => writerLock.Renew() && (!writerLock.HadGap || readVersion() == _version)
        ? null
        : new StoreException(
            $"{RunLock.FileName} was deleted, and another process has taken over {path}. This one stops, so that the two do not "
            + "damage it. All that was saved before is safe");
}

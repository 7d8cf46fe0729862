namespace HardcoreSpins.Sweeps;

/// <summary>
/// A writer keeps the index of the chains in memory, so it must never write after another has. The lock sees to that, unless
/// somebody deletes its files, or this process is frozen for so long that another machine takes over.
/// </summary>
internal sealed class SoleWriter(RunLock writerLock, Connection connection, string path)
{
    // Changes whenever another connection has committed. Inside a transaction SQLite trusts its locks, and does not look.
    private readonly long _dataVersion = DataVersionOf(connection);

    // The file's change counter when the open transaction began.
    private long _counterAtBegin;

    /// <summary>This process has been found to be displaced. From then on no byte of it reaches the disk.</summary>
    public bool IsDisplaced { get; private set; }

    /// <summary>Whether it is time for <see cref="Check"/>, as after a freeze. It is quick.</summary>
    public bool IsInDoubt => !writerLock.MayWrite();

    public StoreException Displaced() => DisplacedFrom(path);

    public static StoreException DisplacedFrom(string file) => new(
        $"{RunLock.FileName} was deleted or this process was frozen, and another process has taken over {file}. This one stops, "
        + $"so that the two do not damage it. {StoreException.SavedIsSafe}");

    /// <summary>Asked before each write to the disk, so that a commit which was frozen halfway goes no further.</summary>
    public bool MayWrite()
    {
        IsDisplaced |= !writerLock.MayWrite();
        return !IsDisplaced;
    }

    public void NoteBegin() => _counterAtBegin = connection.ChangeCounter;

    /// <summary>Restores the lock if need be. False if this process must write no more.</summary>
    public bool Check()
    {
        IsDisplaced = IsDisplaced || !writerLock.Renew() || (writerLock.HadGap && HasAnotherCommitted());
        return !IsDisplaced;
    }

    private static long DataVersionOf(Connection connection) => (long)connection.Prepared("PRAGMA data_version").ExecuteScalar()!;

    private bool HasAnotherCommitted() =>
        DataVersionOf(connection) != _dataVersion || (connection.IsInTransaction && connection.ChangeCounter != _counterAtBegin);
}

using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// A directory's <c>run.db</c> that holds only notes, as that of a pool's queue does. Unlike a run's store it outlives a full
/// disk: what it could not write is kept, and tried again. So a pool still takes the commands that make room.
/// One thread may use it at a time.
/// </summary>
internal sealed class NoteStore : IDisposable
{
    private readonly RunLock _writerLock;
    private readonly Patience _patience;
    private readonly string _path;

    /// <summary>The last change to each note since the last commit.</summary>
    private readonly Dictionary<string, Action<NoteTable>> _unsaved = [];

    /// <summary>Null after a write has failed, until the next attempt.</summary>
    private Database? _database;

    /// <summary>The file's change counter after this store's last commit. Null until it has been opened.</summary>
    private long? _ownChangeCounter;

    /// <summary>Takes the directory as its one writer, and creates it if need be.</summary>
    public NoteStore(string directory, Patience patience)
    {
        _patience = patience;
        _path = Path.Combine(directory, RunStore.FileName);
        _writerLock = RunLock.Acquire(directory, patience);
        try
        {
            if (!Schema.Exists(Connected()))
                Schema.Create(Connected());
            _ownChangeCounter = Connected().ChangeCounter;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The notes as they were last saved.</summary>
    public NoteTable Saved => new(Connected());

    public void Write<T>(string name, T value) => _unsaved[name] = notes => notes.Write(name, value);

    public void Delete(string name) => _unsaved[name] = notes => notes.Delete(name);

    /// <summary>Commits all changes together. Returns null if it has, and the failure if there was no room for them.</summary>
    /// <exception cref="StoreException">It has failed in a way that waiting cannot mend.</exception>
    public StoreException? TrySave()
    {
        if (_unsaved.Count == 0)
            return null;
        try
        {
            var database = Connected();
            Schema.Raise(database, Schema.QueueFormat);
            var notes = new NoteTable(database);
            foreach (var change in _unsaved.Values)
                change(notes);
            database.Commit();
            _ownChangeCounter = database.ChangeCounter;
            _unsaved.Clear();
            return null;
        }
        catch (StoreException failure) when (MayBeLackOfRoom(failure))
        {
            // A connection commits nothing more once a write has failed.
            _database?.Dispose();
            _database = null;
            return failure;
        }
    }

    /// <summary>Unlike the rest, any thread may call it.</summary>
    /// <exception cref="StoreException">The directory was moved or deleted, or another process has taken it.</exception>
    public void RequireOwnership()
    {
        if (!File.Exists(_path))
            throw new StoreException($"{_path} was moved or deleted while this process was using it");
        if (_writerLock.IsTakenOver)
            throw SoleWriter.DisplacedFrom(_path);
    }

    public void Dispose()
    {
        _database?.Dispose();
        _writerLock.Dispose();
    }

    // A quota shows as a failed write, and a lack of inodes as a journal that cannot be opened.
    private bool MayBeLackOfRoom(StoreException failure) =>
        failure.InnerException is SqliteException { SqliteErrorCode: SQLITE_FULL or SQLITE_IOERR or SQLITE_CANTOPEN }
        && File.Exists(_path);

    private Database Connected()
    {
        if (_database is not null)
            return _database;

        // A new connection knows nothing of the time without one, in which another process may have come, and even gone.
        var isReconnecting = _ownChangeCounter is not null;
        if (isReconnecting && !_writerLock.Renew())
            throw SoleWriter.DisplacedFrom(_path);
        var database = new Database(_path, writable: true, patience: _patience);
        try
        {
            database.WriteUnder(_writerLock);
            if (isReconnecting && _writerLock.HadGap && database.ChangeCounter != _ownChangeCounter)
                throw SoleWriter.DisplacedFrom(_path);
        }
        catch
        {
            database.Dispose();
            throw;
        }
        _database = database;
        return database;
    }
}

using System.Diagnostics;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// One SQLite connection, shared by all threads. Writes gather in one open transaction until <see cref="Commit"/>, so that
/// a worker does not wait for the disk, and can read at once what another has written.
/// </summary>
/// <remarks>
/// All fields are used under <see cref="Gate"/>. A writer is in one of four states:
/// <list type="bullet">
/// <item>Saved: nothing is uncommitted, and no transaction is open.</item>
/// <item>Writing: a transaction is open, and holds exactly the uncommitted writes.</item>
/// <item>
/// Held up: another program's lock refused the commit. The transaction was rolled back, because it would keep all further
/// readers out. The next use opens a new one, and runs the uncommitted writes again.
/// </item>
/// <item>Failed: every call throws the same error, so that half a change can never be committed.</item>
/// </list>
/// A reader never writes, and has its state in a <see cref="ReadOnlyFile"/>.
/// </remarks>
internal sealed class Database : IDisposable
{
    private const long CommitBytes = 8 << 20;

    // What may pile up in memory while another program keeps this one from committing.
    private const long MaxUncommittedBytes = 64 << 20;
    private const int OverheadBytesPerWrite = 1024;

    // After a refused commit, the next waits for so many times what an attempt costs.
    private const int RestsPerAttempt = 10;

    private const string CommonSettings =
        "PRAGMA busy_timeout = 200; PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA cache_size = -16384;";

    // The journal stays SQLite's default rollback journal: WAL needs shared memory, which NFS cannot give. Deleting it is what
    // commits, and only EXTRA syncs that. A spill of the cache would shut readers out until the commit.
    private const string WriterSettings =
        "PRAGMA secure_delete = OFF; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; PRAGMA cache_spill = OFF;";

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    // Exactly one of these two is set. A private copy has a plain connection too, though it is only read.
    private readonly Connection? _connection;
    private readonly ReadOnlyFile? _readOnlyFile;
    private readonly Patience _patience;

    // Every write since the last commit, in order, and roughly the memory that they take.
    private readonly List<(string Sql, object[] Values)> _uncommitted = [];
    private long _uncommittedBytes;

    // Stays set if SQLite rolls the transaction back by itself after an error. That error is then the failure.
    private bool _inTransaction;

    // Set from the first refused commit until one succeeds.
    private LockWait? _commitWait;

    // How long it last took to run the uncommitted writes again, and the tick before which no unhurried commit is tried.
    private TimeSpan _replayTime;
    private long _nextAttemptTick;

    // Null for a reader, and for a writer that has no run's lock.
    private SoleWriter? _soleWriter;

    // The latest call to the disk, which a long statement keeps advancing.
    private DiskCall? _call;

    // Once set, it stays.
    private StoreException? _failure;

    /// <param name="rescue">Reads a file that was cut short, which SQLite otherwise refuses as a whole.</param>
    public Database(string path, bool writable, bool rescue = false, Patience? patience = null)
    {
        Path = path;
        _patience = patience ?? Patience.Default;
        var settings = $"PRAGMA writable_schema = {(rescue ? 1 : 0)}; {CommonSettings}";
        try
        {
            using (new DiskCall(path))
            {
                if (writable)
                    _connection = Connection.ForWriting(path, NoteProgress, () => _soleWriter?.MayWrite() ?? true);
                else
                    _readOnlyFile = new ReadOnlyFile(path, settings, NoteProgress);
            }
            if (writable)
                Configure(settings + WriterSettings);
        }
        catch (Exception thrown)
        {
            _connection?.Dispose();
            if (thrown is SqliteException error)
                throw SqliteErrors.Explain(error, path);
            throw;
        }
    }

    private Database(string path, Action<Connection> fill)
    {
        Path = path;
        _patience = Patience.Default;
        _connection = Connection.Temporary(NoteProgress);
        try
        {
            fill(_connection);
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    public string Path { get; }

    /// <summary>Hold this across statements that must commit together.</summary>
    public Lock Gate { get; } = new();

    /// <summary>Changes with each commit, by whichever process.</summary>
    public long ChangeCounter
    {
        get
        {
            var counter = 0L;
            Guarded(() => counter = File.ChangeCounter);
            return counter;
        }
    }

    private Connection File => _connection ?? _readOnlyFile!.File;

    /// <summary>A temporary database that stands for the file at a path, and is named so in messages.</summary>
    public static Database PrivateCopyOf(string path, Action<Connection> fill) => new(path, fill);

    /// <summary>The other processes that have a lock on the file, as far as they can be seen.</summary>
    public IReadOnlyList<string> LockHolders(bool onlyReaders = false) => FileLocks.Holders(File.RealPath, onlyReaders);

    /// <summary>From now on keeps the lock in place, and refuses to go on once another writer has come past it.</summary>
    public void WriteUnder(RunLock writerLock) => Guarded(() => _soleWriter = new SoleWriter(writerLock, File, Path));

    /// <summary>Runs a writer's statements that do no harm if they are repeated, without opening a transaction.</summary>
    public void Configure(string sql) => Guarded(() => File.Execute(sql));

    /// <summary>Runs a statement whose parameters are $0, $1 and so on, inside the open transaction.</summary>
    public void Write(string sql, params object[] values) => Guarded(() =>
    {
        if (_readOnlyFile is not null)
            throw new StoreException($"{Path} is open only for reading");
        Begin();
        File.Prepared(sql, values).ExecuteNonQuery();
        _uncommitted.Add((sql, values));
        _uncommittedBytes += OverheadBytesPerWrite + values.OfType<byte[]>().Sum(blob => blob.Length);
    });

    /// <summary>The rows of a query, all of one moment.</summary>
    /// <param name="row">May be called for rows that are then dropped, so it must have no effect.</param>
    public List<T> Read<T>(string sql, Func<SqliteDataReader, T> row, params object[] values)
    {
        var rows = new List<T>();
        ReadInto(rows, sql, row, values);
        return rows;
    }

    /// <summary>Like <see cref="Read"/>, but if it meets damage, the list keeps the rows before that.</summary>
    public void ReadInto<T>(List<T> rows, string sql, Func<SqliteDataReader, T> row, params object[] values) =>
        Query(connection =>
        {
            rows.Clear();
            using var reader = connection.Prepared(sql, values).ExecuteReader();
            while (reader.Read())
                rows.Add(row(reader));
            return false;
        });

    /// <summary>The value in a query's first row, or null if there is none.</summary>
    /// <param name="unseal">Gives null unless a checksum proves that the row is the one that was sought.</param>
    public T? ReadSealed<T>(string sql, Func<SqliteDataReader, T?> unseal, params object[] values) where T : class
    {
        T? value = null;
        Query(connection =>
        {
            using var reader = connection.Prepared(sql, values).ExecuteReader();
            value = reader.Read() ? unseal(reader) : null;
            return value is not null;
        });
        return value;
    }

    public long ReadNumber(string sql) => Read(sql, row => row.IsDBNull(0) ? 0 : row.GetInt64(0))[0];

    /// <summary>
    /// Makes all further reads of a small store see it as it is now, wherever its writer runs. If locks may not reach that, the
    /// whole file is copied between two commits, which a large one never would be.
    /// </summary>
    public void Freeze() => GuardedRead(_readOnlyFile!.Freeze);

    /// <summary>
    /// Makes a reader see the file as it is now. Its writer cannot commit until <see cref="Thaw"/>. If it does all the same,
    /// because locks do not reach it, then all further reads fail with <see cref="StoreException.IsOverlap"/>.
    /// </summary>
    public void FreezeInPlace() => GuardedRead(_readOnlyFile!.FreezeInPlace);

    public void Thaw() => Guarded(_readOnlyFile!.Thaw);

    /// <summary>Waits for any program that is reading the file.</summary>
    public void Commit()
    {
        const string Meanwhile = "The run waits to save its work: close that program";
        for (var isFirst = true; ; isFirst = false)
        {
            lock (Gate)
            {
                var isLast = _commitWait?.ShouldGiveUp() == true;
                if (TryCommit(atOnce: isFirst || isLast, Meanwhile))
                    return;
                if (isLast)
                    throw Fail(_commitWait!.GiveUp());
            }
            Thread.Sleep(Pause);
        }
    }

    /// <summary>Commits, unless another program is reading the file. Then the writes are kept for a later commit.</summary>
    public void CommitIfFree()
    {
        lock (Gate)
        {
            if (_uncommittedBytes > MaxUncommittedBytes)
                Commit();
            else
                TryCommit(atOnce: false, "The run goes on, but cannot save its work until that program lets go");
        }
    }

    /// <summary>Call this only where the tables are consistent.</summary>
    public void CommitIfLarge()
    {
        lock (Gate)
        {
            if (_uncommittedBytes > CommitBytes)
                CommitIfFree();
        }
    }

    /// <exception cref="StoreException">The file was deleted, moved, replaced or taken over since it was opened.</exception>
    public void RequireInPlace() => Guarded(CheckInPlace);

    /// <summary>Writes the file, as it is when this is frozen, to a new one, and syncs that to the disk.</summary>
    public void CopyTo(string path) => Query(source =>
    {
        using var writing = new DiskCall(path);
        try
        {
            using var copy = Connection.ForWriting(path, writing.Advance, mayWrite: () => true);
            copy.Execute("PRAGMA journal_mode = OFF; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON");
            copy.CopyFrom(source, () =>
            {
                writing.Advance();
                NoteProgress();
            });
            return false;
        }
        catch (SqliteException error) when (!IsFaultOfSource(error))
        {
            throw SqliteErrors.Explain(error, path);
        }

        static bool IsFaultOfSource(SqliteException error) =>
            error.SqliteErrorCode == SQLITE_CORRUPT || error.SqliteExtendedErrorCode == SQLITE_IOERR_READ;
    });

    /// <summary>Closes the file. What was not committed is dropped.</summary>
    public void Dispose()
    {
        lock (Gate)
        {
            _failure ??= new StoreException($"{Path} is closed");
            using var call = new DiskCall(Path);
            _connection?.Dispose();
            _readOnlyFile?.Dispose();
        }
    }

    private void NoteProgress() => _call?.Advance();

    private StoreException Fail(StoreException failure)
    {
        _failure = failure;
        return failure;
    }

    /// <param name="read">As for <see cref="ReadOnlyFile.Read(Func{Connection, bool})"/>.</param>
    private void Query(Func<Connection, bool> read)
    {
        if (_readOnlyFile is { } file)
        {
            GuardedRead(() => file.Read(read));
            return;
        }
        Guarded(() =>
        {
            if (_uncommitted.Count > 0)
                Begin();
            read(File);
        });
    }

    private void GuardedRead(Action read)
    {
        lock (Gate)
        {
            // A frozen reader cannot try again: the moment that it must show is over.
            if (_readOnlyFile!.IsFrozen)
                Guarded(read);
            else
                Overlaps.Retry(() => Guarded(read));
        }
    }

    private void CheckInPlace()
    {
        if (File.HasMoved)
            throw Fail(SqliteErrors.Gone(Path));
        if (_soleWriter is null || _soleWriter.Check())
            return;
        // The other writer may be waiting for this transaction to end.
        if (File.IsInTransaction)
            File.Execute("ROLLBACK");
        _inTransaction = false;
        throw Fail(_soleWriter.Displaced());
    }

    private void Begin()
    {
        if (_inTransaction)
            return;
        File.Execute("BEGIN IMMEDIATE");
        _inTransaction = true;
        _soleWriter?.NoteBegin();
        CheckInPlace();
        var began = Stopwatch.GetTimestamp();
        foreach (var (sql, values) in _uncommitted)
            File.Prepared(sql, values).ExecuteNonQuery();
        _replayTime = Stopwatch.GetElapsedTime(began);
    }

    private bool TryCommit(bool atOnce, string meanwhile)
    {
        // Asked first: a commit deletes the journal by its name, which may be another run's by now.
        RequireInPlace();
        var isDue = atOnce || Environment.TickCount64 >= _nextAttemptTick;
        if (_uncommitted.Count > 0 && isDue)
            Guarded(AttemptCommit);
        if (_uncommitted.Count > 0)
            _commitWait?.Mention(meanwhile);
        return _uncommitted.Count == 0;
    }

    private void AttemptCommit()
    {
        Begin();
        try
        {
            File.Execute("COMMIT");
            _uncommitted.Clear();
            _uncommittedBytes = 0;
            _nextAttemptTick = 0;
            _commitWait?.End();
            _commitWait = null;
        }
        catch (SqliteException error) when (IsAnothersLock(error, locksAreKnownToWork: _commitWait is not null))
        {
            File.Execute("ROLLBACK");
            _commitWait ??= NewWait();
            var rest = RestsPerAttempt * (Pause + _replayTime);
            _nextAttemptTick = Environment.TickCount64 + (long)rest.TotalMilliseconds;
        }
        _inTransaction = false;
    }

    private LockWait NewWait() => new(Path, _patience, isWriter: _readOnlyFile is null, () => LockHolders());

    private bool IsAnothersLock(SqliteException error, bool locksAreKnownToWork) =>
        error.SqliteErrorCode == SQLITE_BUSY && (locksAreKnownToWork || !SqliteErrors.LacksLocks(Path));

    /// <summary>Runs an action under the gate, waits for other programs' locks, and explains SQLite's errors.</summary>
    private void Guarded(Action action)
    {
        lock (Gate)
        {
            LockWait? wait = null;
            while (!TryGuarded(action, locksAreKnownToWork: wait is not null))
            {
                wait ??= NewWait();
                wait.Mention("Waiting until it lets go");
                if (wait.ShouldGiveUp())
                    throw Fail(wait.GiveUp());
            }
            wait?.End();
        }
    }

    /// <summary>False if another program's lock was in the way. That can happen only before the action has any effect.</summary>
    private bool TryGuarded(Action action, bool locksAreKnownToWork)
    {
        if (_failure is not null)
            throw _failure;
        using var call = new DiskCall(Path);
        _call = call;
        try
        {
            // A displaced writer must not even read: it would take its successor's changes for damage.
            if (_soleWriter is { IsInDoubt: true })
                CheckInPlace();
            action();
            return true;
        }
        catch (SqliteException error) when (!_inTransaction && IsAnothersLock(error, locksAreKnownToWork))
        {
            return false;
        }
        catch (SqliteException error)
        {
            // Half a change may be in the transaction, or SQLite may have rolled it back: nothing more may commit.
            var explained = Explain(error);
            throw _inTransaction ? Fail(explained) : explained;
        }
        catch (Exception error) when (SqliteErrors.IsWrongType(error))
        {
            throw StoreException.Damaged(Path, "a row holds a value of the wrong type", error);
        }
    }

    private StoreException Explain(SqliteException error)
    {
        if (File.HasMoved)
            return SqliteErrors.Gone(Path, error);
        return _soleWriter?.MayWrite() == false ? _soleWriter.Displaced() : SqliteErrors.Explain(error, Path);
    }
}

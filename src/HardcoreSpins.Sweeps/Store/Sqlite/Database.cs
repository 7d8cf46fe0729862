using System.Diagnostics;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// One SQLite connection, shared by all threads. Writes gather in one open transaction until <see cref="Commit"/>, so that
/// a worker does not wait for the disk, and can read at once what another has written.
/// </summary>
internal sealed class Database : IDisposable
{
    private const long CommitBytes = 8 << 20;

    // What may pile up in memory while another program keeps this one from committing.
    private const long MaxUncommittedBytes = 64 << 20;
    private const int RestsPerAttempt = 10;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly Connection _connection;
    private readonly Patience _patience;
    private readonly bool _writable;

    // A commit that a reader refuses would keep all further readers out. So it is rolled back, and these are written again.
    private readonly List<(string Sql, object[] Values)> _uncommitted = [];
    private long _uncommittedBytes;
    private bool _inTransaction;
    private TimeSpan _rewriting;
    private long _nextAttempt;
    private SoleWriter? _soleWriter;
    private LockWait? _wait;
    private DiskCall? _call;
    private StoreException? _failure;

    /// <param name="rescue">Reads a file that was cut short, which SQLite otherwise refuses as a whole.</param>
    public Database(string path, bool writable, bool rescue = false, Patience? patience = null)
    {
        (Path, _writable, _patience) = (path, writable, patience ?? Patience.Default);
        try
        {
            using (new DiskCall(path))
                _connection = new Connection(path, create: writable, () => _call?.Advance());
            // The journal stays SQLite's default rollback journal: WAL needs shared memory, which NFS cannot give. Deleting it
            // is what commits, and only EXTRA syncs that. A spill of the cache would shut readers out until the commit.
            Configure($"""
                PRAGMA writable_schema = {(rescue ? 1 : 0)};
                PRAGMA busy_timeout = 200; PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA secure_delete = OFF;
                PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; PRAGMA cache_size = -16384; PRAGMA cache_spill = OFF;
                PRAGMA query_only = {(writable ? 0 : 1)};
                """);
        }
        catch (Exception thrown)
        {
            _connection?.Dispose();
            if (thrown is SqliteException error)
                throw SqliteErrors.Explain(error, path);
            throw;
        }
    }

    public string Path { get; }

    /// <summary>Hold this across statements that must commit together.</summary>
    public Lock Gate { get; } = new();

    /// <summary>The other processes that have a lock on the file, as far as they can be seen.</summary>
    public IReadOnlyList<string> LockHolders(bool onlyReaders = false) => FileLocks.Holders(_connection.RealPath, onlyReaders);

    /// <summary>From now on keeps the lock in place, and refuses to go on once another writer has come past it.</summary>
    public void WriteUnder(RunLock writerLock) => Guarded(() => _soleWriter = new(
        writerLock, Path, () => (long)_connection.Prepared("PRAGMA data_version", []).ExecuteScalar()!));

    /// <summary>Runs statements that do no harm if they are repeated, without opening a transaction.</summary>
    public void Configure(string sql) => Guarded(() => _connection.Execute(sql));

    /// <summary>Runs a statement whose parameters are $0, $1 and so on, inside the open transaction.</summary>
    public void Write(string sql, params object[] values) => Guarded(() =>
    {
        Begin();
        _connection.Prepared(sql, values).ExecuteNonQuery();
        _uncommitted.Add((sql, values));
        _uncommittedBytes += 1024 + values.OfType<byte[]>().Sum(blob => blob.Length);
    });

    public List<T> Read<T>(string sql, Func<SqliteDataReader, T> row, params object[] values)
    {
        var rows = new List<T>();
        ForEach(sql, reader => rows.Add(row(reader)), values);
        return rows;
    }

    public void ForEach(string sql, Action<SqliteDataReader> take, params object[] values) => Guarded(() =>
    {
        if (_uncommitted.Count > 0)
            Begin();
        using var reader = _connection.Prepared(sql, values).ExecuteReader();
        while (reader.Read())
            take(reader);
    });

    public long ReadNumber(string sql) => Read(sql, row => row.IsDBNull(0) ? 0 : row.GetInt64(0))[0];

    /// <summary>Makes all further reads see the file as it is now. Its writer cannot commit until this is closed.</summary>
    public void Freeze()
    {
        Configure("BEGIN");
        ReadNumber("SELECT count(*) FROM sqlite_schema");
    }

    /// <summary>Waits for any program that is reading the file.</summary>
    public void Commit()
    {
        const string Meanwhile = "The run waits to save its work: close that program";
        for (var isFirst = true; ; isFirst = false)
        {
            lock (Gate)
            {
                var isLast = _wait?.IsHopeless == true;
                if (TryCommit(atOnce: isFirst || isLast, Meanwhile))
                    return;
                if (isLast)
                    throw _failure = _wait!.GiveUp();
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
    public void RequireInPlace() => Guarded(() =>
    {
        if (_connection.HasMoved)
            throw _failure = SqliteErrors.Gone(Path);
        RequireSoleWriter();
    });

    /// <summary>Writes the file, as it is when this is frozen, to a new one, and syncs that to the disk.</summary>
    public void CopyTo(string path) => Guarded(() =>
    {
        using var writing = new DiskCall(path);
        try
        {
            using var copy = new Connection(path, create: true, writing.Advance);
            copy.Execute("PRAGMA journal_mode = OFF; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON");
            copy.CopyFrom(_connection, () =>
            {
                writing.Advance();
                _call?.Advance();
            });
        }
        catch (SqliteException error)
            when (error.SqliteErrorCode != SQLITE_CORRUPT && error.SqliteExtendedErrorCode != SQLITE_IOERR_READ)
        {
            throw SqliteErrors.Explain(error, path);
        }
    });

    /// <summary>Closes the file. What was not committed is dropped.</summary>
    public void Dispose()
    {
        lock (Gate)
        {
            _failure ??= new StoreException($"{Path} is closed");
            using (new DiskCall(Path))
                _connection.Dispose();
        }
    }

    private void RequireSoleWriter()
    {
        if (_soleWriter?.Check() is not { } displaced)
            return;
        // The other is waiting for this transaction to end.
        if (_inTransaction)
            _connection.Execute("ROLLBACK");
        _inTransaction = false;
        throw _failure = displaced;
    }

    private void Begin()
    {
        if (_inTransaction)
            return;
        _connection.Execute("BEGIN IMMEDIATE");
        _inTransaction = true;
        RequireInPlace();
        var began = Stopwatch.GetTimestamp();
        foreach (var (sql, values) in _uncommitted)
            _connection.Prepared(sql, values).ExecuteNonQuery();
        _rewriting = Stopwatch.GetElapsedTime(began);
    }

    private bool TryCommit(bool atOnce, string meanwhile)
    {
        // Asked first: a commit deletes the journal by its name, which may be another run's by now.
        RequireInPlace();
        if (_uncommitted.Count > 0 && (atOnce || Environment.TickCount64 >= _nextAttempt))
            Guarded(AttemptCommit);
        if (_uncommitted.Count > 0)
            _wait?.Mention(meanwhile);
        return _uncommitted.Count == 0;
    }

    private void AttemptCommit()
    {
        Begin();
        try
        {
            _connection.Execute("COMMIT");
            _uncommitted.Clear();
            (_uncommittedBytes, _nextAttempt) = (0, 0);
            _wait?.End();
            _wait = null;
        }
        catch (SqliteException error) when (IsAnothersLock(error, isKnown: _wait is not null))
        {
            _connection.Execute("ROLLBACK");
            _wait ??= NewWait();
            _nextAttempt = Environment.TickCount64 + (long)(RestsPerAttempt * (Pause + _rewriting)).TotalMilliseconds;
        }
        _inTransaction = false;
    }

    private LockWait NewWait() => new(Path, _patience, _writable, () => LockHolders());

    private bool IsAnothersLock(SqliteException error, bool isKnown) =>
        error.SqliteErrorCode == SQLITE_BUSY && (isKnown || !SqliteErrors.LacksLocks(Path));

    private void Guarded(Action action)
    {
        lock (Gate)
        {
            LockWait? refused = null;
            while (!TryGuarded(action, isKnown: refused is not null))
            {
                refused ??= NewWait();
                refused.Mention("Waiting until it lets go");
                if (refused.IsHopeless)
                    throw _failure = refused.GiveUp();
            }
            refused?.End();
        }
    }

    /// <summary>False if another program's lock was in the way. That can happen only before the action has any effect.</summary>
    private bool TryGuarded(Action action, bool isKnown)
    {
        if (_failure is not null)
            throw _failure;
        using var current = _call = new DiskCall(Path);
        try
        {
            action();
            return true;
        }
        catch (SqliteException error) when (!_inTransaction && IsAnothersLock(error, isKnown))
        {
            return false;
        }
        catch (SqliteException error)
        {
            var explained = _connection.HasMoved ? SqliteErrors.Gone(Path, error) : SqliteErrors.Explain(error, Path);
            // Half a change may be in the transaction, or SQLite may have rolled it back: nothing more may commit.
            if (_inTransaction)
                _failure = explained;
            throw explained;
        }
        catch (Exception error) when (error is InvalidCastException or InvalidOperationException or OverflowException)
        {
            throw StoreException.Damaged(Path, "a row holds a value of the wrong type", error);
        }
    }
}

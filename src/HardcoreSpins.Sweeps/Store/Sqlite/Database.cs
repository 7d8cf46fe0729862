using Microsoft.Data.Sqlite;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// One SQLite connection, shared by all threads. Writes gather in one open transaction until <see cref="Commit"/>, so that
/// a worker does not wait for the disk, and can read at once what another has written.
/// </summary>
internal sealed class Database : IDisposable
{
    private const int BusySeconds = 600;

    // Below the page cache's size: a transaction that outgrows the cache shuts readers out until it ends.
    private const long MaxUncommittedBytes = 8 << 20;

    private readonly SqliteConnection connection;
    private readonly Dictionary<string, SqliteCommand> commands = [];
    private StoreException? failure;
    private bool inTransaction;
    private long uncommittedBytes;

    /// <param name="rescue">Reads a file that was cut short, which SQLite otherwise refuses as a whole.</param>
    public Database(string path, bool writable, bool rescue = false)
    {
        Path = path;
        // A reader, too, asks for write access: it may have to roll back the journal of a writer that was killed.
        connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = System.IO.Path.GetFullPath(path),
            Mode = writable ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
            Pooling = false,
            DefaultTimeout = BusySeconds,
        }.ToString());
        try
        {
            connection.Open();
            // The journal stays SQLite's default rollback journal: WAL needs shared memory, which NFS cannot give.
            Configure($"""
                PRAGMA writable_schema = {(rescue ? 1 : 0)};
                PRAGMA busy_timeout = 1000; PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA secure_delete = OFF;
                PRAGMA synchronous = FULL; PRAGMA cache_size = -16384; PRAGMA query_only = {(writable ? 0 : 1)};
                """);
        }
        catch (Exception thrown)
        {
            connection.Dispose();
            throw thrown is SqliteException error ? SqliteErrors.Explain(error, path) : thrown;
        }
    }

    public string Path { get; }

    /// <summary>Hold this across statements that must commit together.</summary>
    public Lock Gate { get; } = new();

    /// <summary>Runs statements once, without opening a transaction.</summary>
    public void Configure(string sql) => Guarded(() =>
    {
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteNonQuery();
    });

    /// <summary>Runs a statement whose parameters are $0, $1 and so on, inside the open transaction.</summary>
    public void Write(string sql, params object[] values) => Guarded(() =>
    {
        Begin();
        uncommittedBytes += 1024 + values.OfType<byte[]>().Sum(blob => blob.Length);
        return Prepared(sql, values).ExecuteNonQuery();
    });

    public List<T> Read<T>(string sql, Func<SqliteDataReader, T> row, params object[] values)
    {
        var rows = new List<T>();
        ForEach(sql, reader => rows.Add(row(reader)), values);
        return rows;
    }

    public void ForEach(string sql, Action<SqliteDataReader> take, params object[] values) => Guarded(() =>
    {
        using var reader = Prepared(sql, values).ExecuteReader();
        while (reader.Read())
            take(reader);
        return true;
    });

    public long ReadNumber(string sql) => Read(sql, row => row.IsDBNull(0) ? 0 : row.GetInt64(0))[0];

    public void Begin() => Guarded(() =>
    {
        if (!inTransaction)
            Prepared("BEGIN IMMEDIATE", []).ExecuteNonQuery();
        return inTransaction = true;
    });

    public void Commit() => Guarded(() =>
    {
        if (inTransaction)
            Prepared("COMMIT", []).ExecuteNonQuery();
        uncommittedBytes = 0;
        return inTransaction = false;
    });

    /// <summary>Call this only where the tables are consistent.</summary>
    public void CommitIfLarge()
    {
        lock (Gate)
        {
            if (uncommittedBytes > MaxUncommittedBytes)
                Commit();
        }
    }

    /// <summary>Closes the file. What was not committed is dropped.</summary>
    public void Dispose()
    {
        lock (Gate)
        {
            failure ??= new StoreException($"{Path} is closed");
            foreach (var command in commands.Values)
                command.Dispose();
            connection.Dispose();
        }
    }

    private SqliteCommand Prepared(string sql, object[] values)
    {
        if (!commands.TryGetValue(sql, out var command))
        {
            commands[sql] = command = new SqliteCommand(sql, connection);
            for (var i = 0; i < values.Length; i++)
                command.Parameters.Add(new SqliteParameter { ParameterName = $"${i}" });
        }
        for (var i = 0; i < values.Length; i++)
            command.Parameters[i].Value = values[i];
        return command;
    }

    private T Guarded<T>(Func<T> action)
    {
        lock (Gate)
        {
            if (failure is not null)
                throw failure;
            try
            {
                return action();
            }
            catch (SqliteException error)
            {
                var explained = SqliteErrors.Explain(error, Path);
                // Half a change may be in the transaction, or SQLite may have rolled it back: nothing more may commit.
                if (inTransaction)
                    failure = explained;
                throw explained;
            }
            catch (Exception error) when (error is InvalidCastException or InvalidOperationException or OverflowException)
            {
                throw StoreException.Damaged(Path, "a row holds a value of the wrong type", error);
            }
        }
    }
}

using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HardcoreSpins.Sweeps;

/// <summary>An open SQLite file and its prepared statements. It throws SQLite's own errors, and is not thread-safe.</summary>
internal sealed class Connection : IDisposable
{
    private const int HasMovedControl = 20;
    private const int PagesAtATime = 1024;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _commands = [];

    /// <param name="progress">Called again and again while a long statement gets on.</param>
    public Connection(string path, bool create, Action progress)
    {
        // A reader, too, asks for write access: it may have to roll back the journal of a writer that was killed.
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(path),
            Mode = create ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
            Pooling = false,
            DefaultTimeout = 1,
        }.ToString());
        _connection.Open();
        RealPath = sqlite3_db_filename(_connection.Handle, "main").utf8_to_string();
        sqlite3_progress_handler(_connection.Handle, 1000, _ =>
        {
            progress();
            return 0;
        }, null);
    }

    /// <summary>Without symbolic links.</summary>
    public string RealPath { get; }

    /// <summary>Whether the path now leads to another file than the open one, or to none.</summary>
    public bool HasMoved =>
        FileControl(_connection.Handle!, "main\0"u8.ToArray(), HasMovedControl, out var moved) == SQLITE_OK && moved != 0;

    /// <summary>Runs statements once. Unlike a command, this does not go on trying for a second if the file is locked.</summary>
    public void Execute(string sql) => Check(sqlite3_exec(_connection.Handle, sql));

    /// <summary>A statement whose parameters are $0, $1 and so on.</summary>
    public SqliteCommand Prepared(string sql, object[] values)
    {
        if (!_commands.TryGetValue(sql, out var command))
        {
            _commands[sql] = command = new SqliteCommand(sql, _connection);
            for (var i = 0; i < values.Length; i++)
                command.Parameters.Add(new SqliteParameter { ParameterName = $"${i}" });
        }
        for (var i = 0; i < values.Length; i++)
            command.Parameters[i].Value = values[i];
        return command;
    }

    /// <summary>Makes this file a copy of another, page by page.</summary>
    public void CopyFrom(Connection source, Action progress)
    {
        using var backup = sqlite3_backup_init(_connection.Handle, "main", source._connection.Handle, "main");
        if (backup.IsInvalid)
            Check(sqlite3_errcode(_connection.Handle));
        int outcome;
        while ((outcome = sqlite3_backup_step(backup, PagesAtATime)) == SQLITE_OK)
            progress();
        if (outcome != SQLITE_DONE)
            throw new SqliteException(sqlite3_errstr(outcome).utf8_to_string(), outcome & 0xff, outcome);
    }

    public void Dispose()
    {
        foreach (var command in _commands.Values)
            command.Dispose();
        _connection.Dispose();
    }

    private void Check(int outcome) => SqliteException.ThrowExceptionForRC(outcome, _connection.Handle);

    [DllImport("e_sqlite3", EntryPoint = "sqlite3_file_control")]
    private static extern int FileControl(SafeHandle database, byte[] schema, int control, out int answer);
}

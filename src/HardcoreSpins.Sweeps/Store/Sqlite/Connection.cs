using System.Buffers.Binary;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HardcoreSpins.Sweeps;

/// <summary>An open SQLite file and its prepared statements. It throws SQLite's own errors, and is not thread-safe.</summary>
internal sealed class Connection : IDisposable
{
    /// <summary>The <see cref="ChangeCounter"/> of a file without a single byte.</summary>
    public const long EmptyFile = -1;

    private const int FilePointerControl = 7;
    private const int HasMovedControl = 20;
    private const int ChangeCounterOffset = 24;
    private const int PagesPerCopyStep = 1024;
    private const int InstructionsPerProgress = 1000;
    private const int PrimaryCodeMask = 0xff;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _commands = [];

    // Null if the connection has no hooks, and once it is closed.
    private HookedVfs? _vfs;

    private Connection(string source, SqliteOpenMode mode, Action progress, HookedVfs? vfs = null)
    {
        _vfs = vfs;
        var settings =
            new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false, DefaultTimeout = 1 };
        if (vfs is not null)
            settings.Vfs = vfs.Name;
        _connection = new SqliteConnection(settings.ToString());
        try
        {
            _connection.Open();
        }
        catch
        {
            Dispose();
            throw;
        }
        RealPath = sqlite3_db_filename(_connection.Handle, "main").utf8_to_string();
        sqlite3_progress_handler(_connection.Handle, InstructionsPerProgress, _ =>
        {
            progress();
            return 0;
        }, null);
    }

    /// <summary>Without symbolic links.</summary>
    public string RealPath { get; }

    /// <summary>Whether the path now leads to another file than the open one, or to none.</summary>
    public unsafe bool HasMoved
    {
        get
        {
            var moved = 0;
            return FileControl(_connection.Handle!, schema: null, HasMovedControl, &moved) == SQLITE_OK && moved != 0;
        }
    }

    public bool IsInTransaction => sqlite3_get_autocommit(_connection.Handle) == 0;

    /// <summary>The number in the file's header that each commit raises. It is read from the file, past SQLite's cache.</summary>
    public unsafe long ChangeCounter
    {
        get
        {
            // Through SQLite's own handle, because closing any other would drop all of this process's locks on the file.
            NativeFile* file = null;
            Check(FileControl(_connection.Handle!, schema: null, FilePointerControl, &file));
            Debug.Assert(file is not null && file->Methods is not null, "Only a temporary database has no open file.");

            var bytes = stackalloc byte[sizeof(uint)];
            var outcome = file->Methods->Read(file, bytes, sizeof(uint), ChangeCounterOffset);
            if (outcome == SQLITE_OK)
                return BinaryPrimitives.ReadUInt32BigEndian(new ReadOnlySpan<byte>(bytes, sizeof(uint)));
            long size = 0;
            if (outcome == SQLITE_IOERR_SHORT_READ)
                outcome = file->Methods->Size(file, &size);
            if (outcome != SQLITE_OK)
                throw ErrorOf(outcome);
            return size == 0 ? EmptyFile : 0;
        }
    }

    /// <summary>Creates the file if need be.</summary>
    /// <param name="progress">Called again and again while a long statement gets on.</param>
    /// <param name="mayWrite">Asked before each change to the file or its journal. If it says no, the statement fails.</param>
    public static Connection ForWriting(string path, Action progress, Func<bool> mayWrite) =>
        new(Path.GetFullPath(path), SqliteOpenMode.ReadWriteCreate, progress, HookedVfs.Rent(mayWrite, journal: null));

    /// <summary>Its statements fail with SQLITE_READONLY_ROLLBACK while the file has a hot journal.</summary>
    public static Connection ForReading(string path, Action progress) =>
        new(Path.GetFullPath(path), SqliteOpenMode.ReadOnly, progress, HookedVfs.Rent(() => false, journal: null));

    /// <summary>Shows the file as it would be after rolling the journal back. It takes no locks.</summary>
    public static Connection RolledBack(string path, HotJournal journal, Action progress)
    {
        // "Immutable" keeps SQLite from looking for the journal itself.
        var uri = $"file:{Uri.EscapeDataString(Path.GetFullPath(path))}?immutable=1";
        return new(uri, SqliteOpenMode.ReadOnly, progress, HookedVfs.Rent(() => false, journal));
    }

    /// <summary>An empty database. It spills into a file without a name, so even a kill leaves nothing behind.</summary>
    public static Connection Temporary(Action progress) => new("", SqliteOpenMode.ReadWriteCreate, progress);

    /// <summary>Opens and closes a file, which makes NFS drop what it has cached of an older state.</summary>
    public static void Revalidate(string path)
    {
        // SQLite, unlike .NET, puts off the closing for as long as this process has locks on the file.
        _ = sqlite3_open_v2(path, out var handle, SQLITE_OPEN_READONLY, vfs: null);
        handle.Dispose();
    }

    /// <summary>Runs statements once. Unlike a command, this does not go on trying for a second if the file is locked.</summary>
    public void Execute(string sql) => Check(sqlite3_exec(_connection.Handle, sql));

    /// <summary>A statement whose parameters are $0, $1 and so on.</summary>
    public SqliteCommand Prepared(string sql, params object[] values)
    {
        if (!_commands.TryGetValue(sql, out var command))
        {
            command = new SqliteCommand(sql, _connection);
            for (var i = 0; i < values.Length; i++)
                command.Parameters.Add(new SqliteParameter { ParameterName = $"${i}" });
            _commands[sql] = command;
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
        while (true)
        {
            var outcome = sqlite3_backup_step(backup, PagesPerCopyStep);
            if (outcome == SQLITE_DONE)
                return;
            if (outcome != SQLITE_OK)
                throw ErrorOf(outcome);
            progress();
        }
    }

    public void Dispose()
    {
        foreach (var command in _commands.Values)
            command.Dispose();
        _connection.Dispose();
        _vfs?.Return();
        _vfs = null;
    }

    private static SqliteException ErrorOf(int outcome) =>
        new(sqlite3_errstr(outcome).utf8_to_string(), outcome & PrimaryCodeMask, outcome);

    private void Check(int outcome) => SqliteException.ThrowExceptionForRC(outcome, _connection.Handle);

    [DllImport("e_sqlite3", EntryPoint = "sqlite3_file_control")]
    private static extern unsafe int FileControl(SafeHandle database, byte* schema, int control, void* answer);
}

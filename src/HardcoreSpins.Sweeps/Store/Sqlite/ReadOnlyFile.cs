using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HardcoreSpins.Sweeps;

/// <summary>Reads a store without ever writing to it, and notices if a commit overlaps a read. Not thread-safe.</summary>
/// <remarks>
/// SQLite's locks keep commits and reads apart, but only where they reach the writer. So each read is also checked afterwards.
/// A commit makes its journal hot, overwrites pages, raises the change counter among them, and then deletes the journal. If
/// there is no hot journal before or after a read, and the counter is the same, then no page was overwritten during it.
/// </remarks>
internal sealed class ReadOnlyFile : IDisposable
{
    private readonly string _path;
    private readonly string _settings;
    private readonly Action _progress;

    // What statements run on in place of the file: an empty database, or the file as _journal would roll it back.
    private Connection? _substitute;
    private HotJournal? _journal;

    // Made by Freeze. While it is set, all reads go to it, and need no check.
    private Connection? _copy;

    // The change counter from just before the present transaction began.
    private long _counter;

    // Whether the settings were applied to File.
    private bool _isConfigured;

    // A read has overlapped a commit. SQLite's cache may hold pages of both moments, and would take them all for current.
    private bool _mustReopen;

    // Such a writer may be on another machine, whose writes this one can see late, and in any order.
    private bool _isWriterOutOfReach;

    /// <param name="settings">The pragmas for each connection.</param>
    public ReadOnlyFile(string path, string settings, Action progress)
    {
        _path = path;
        _settings = settings;
        _progress = progress;
        File = Connection.ForReading(path, progress);
        _isWriterOutOfReach = IsWriterOutOfReach();
    }

    /// <summary>The connection to the file itself.</summary>
    public Connection File { get; private set; }

    /// <summary>While it is, one transaction spans all reads. After an overlap they all fail, until it is thawed.</summary>
    public bool IsFrozen { get; private set; }

    /// <param name="read">Returns true if checksums prove what it has read, which spares the costly half of the check.</param>
    /// <exception cref="StoreException">A commit overlapped the read, whose results must be dropped.</exception>
    public void Read(Func<Connection, bool> read)
    {
        if (_copy is not null)
            read(_copy);
        else
            Read(read, freeze: IsFrozen);
    }

    public void FreezeInPlace() => Read(_ => false, freeze: true);

    /// <summary>Copies the whole file between two commits if a lock might not hold the writer back.</summary>
    public void Freeze()
    {
        if (!_isWriterOutOfReach)
        {
            FreezeInPlace();
            return;
        }
        var copy = Connection.Temporary(_progress);
        try
        {
            Read(source =>
            {
                copy.CopyFrom(source, _progress);
                return false;
            });
        }
        catch
        {
            copy.Dispose();
            throw;
        }
        _copy = copy;
    }

    public void Thaw()
    {
        IsFrozen = false;
        _copy?.Dispose();
        _copy = null;
        if (File.IsInTransaction)
            File.Execute("ROLLBACK");
    }

    public void Dispose()
    {
        _copy?.Dispose();
        _substitute?.Dispose();
        File.Dispose();
    }

    private void Read(Func<Connection, bool> read, bool freeze)
    {
        try
        {
            if (!IsFrozen)
                Begin();
            var isProved = read(_substitute ?? File);
            RequireUnchanged(thoroughly: !isProved);
            IsFrozen = freeze;
        }
        catch (Exception error) when (CouldComeFromOverlap(error))
        {
            RequireUnchanged(thoroughly: true);
            throw;
        }
        finally
        {
            if (!IsFrozen)
                Thaw();
        }
    }

    private static bool CouldComeFromOverlap(Exception error) =>
        error is SqliteException { SqliteErrorCode: not SQLITE_BUSY } || SqliteErrors.IsWrongType(error);

    private void Begin()
    {
        if (_mustReopen)
            Reopen();
        if (_substitute is not null)
            return;

        _counter = File.ChangeCounter;
        if (_counter == Connection.EmptyFile)
        {
            // SQLite would try to delete the journal beside an empty file, though that may be the writer's first.
            _substitute = Connection.Temporary(_progress);
            return;
        }
        try
        {
            if (!_isConfigured)
                File.Execute(_settings);
            _isConfigured = true;
            // The pragma makes SQLite take its lock and look for a hot journal.
            File.Execute("BEGIN; PRAGMA schema_version");
        }
        catch (SqliteException error) when (error.SqliteExtendedErrorCode == SQLITE_READONLY_ROLLBACK)
        {
            _journal = HotJournal.ReadBeside(File.RealPath) ?? throw Overlap();
            _substitute = Connection.RolledBack(File.RealPath, _journal, _progress);
            _substitute.Execute(_settings);
        }
    }

    private void RequireUnchanged(bool thoroughly)
    {
        if (_mustReopen || !IsUnchanged(thoroughly))
            throw Overlap();
    }

    private bool IsUnchanged(bool thoroughly)
    {
        if (_journal is not null)
            return _journal.IsStillThere;
        // SQLite writes the counter's page first, so on one machine the counter alone tells.
        if (thoroughly && _isWriterOutOfReach && _substitute is null)
        {
            if (HotJournal.IsBeside(File.RealPath))
                return false;
            Connection.Revalidate(File.RealPath);
        }
        return File.ChangeCounter == _counter;
    }

    private StoreException Overlap()
    {
        _mustReopen = true;
        return StoreException.Overlap(_path);
    }

    private void Reopen()
    {
        if (File.HasMoved)
            throw SqliteErrors.Gone(_path);
        var reopened = Connection.ForReading(File.RealPath, _progress);
        Dispose();
        File = reopened;
        _substitute = null;
        _journal = null;
        _isConfigured = false;
        _mustReopen = false;
        _isWriterOutOfReach = IsWriterOutOfReach();
    }

    private bool IsWriterOutOfReach() => RunLock.IsHeldOutOfReach(Path.GetDirectoryName(_path) ?? "");
}

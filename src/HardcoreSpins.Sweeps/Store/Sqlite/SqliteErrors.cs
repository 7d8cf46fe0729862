using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HardcoreSpins.Sweeps;

internal static class SqliteErrors
{
    private const string Safe = StoreException.SavedIsSafe;

    public static StoreException Explain(SqliteException error, string path) => error.SqliteErrorCode switch
    {
        SQLITE_BUSY or SQLITE_IOERR or SQLITE_PERM when IsFailedLock(error) || LacksLocks(path) =>
            StoreException.NoLocks(path, error),
        SQLITE_FULL => StoreException.DiskFull(path, error),
        SQLITE_IOERR =>
            new($"{path} cannot be read or written: the disk may be full, over its quota or disconnected. {Safe}", error),
        SQLITE_NOMEM =>
            new($"there is not enough memory to work on {path}. {Safe}", new InsufficientMemoryException(null, error)),
        SQLITE_BUSY or SQLITE_LOCKED => new($"another program has locked {path}. {Safe}", error),
        SQLITE_CANTOPEN or SQLITE_READONLY or SQLITE_PERM =>
            new($"{path} cannot be opened for writing: "
                + "check that the disk has space, and the permissions of the file and its directory", error),
        SQLITE_NOTADB => new($"{path} is damaged, or is not a run of hcspins: it is no SQLite database", error),
        _ => StoreException.Damaged(path, error.Message.TrimEnd('.'), error),
    };

    public static StoreException Gone(string path, Exception? cause = null) => new(
        $"{path} was deleted, moved or replaced while it was in use, or its disk is gone. If it was moved, it holds the work "
        + "until then: go on with --out and its new directory. If it was deleted, that work is lost", cause);

    /// <summary>What a column's getter throws if the value has another type.</summary>
    public static bool IsWrongType(Exception error) =>
        error is InvalidCastException or InvalidOperationException or OverflowException;

    public static bool LacksLocks(string path) => FileLocks.AreRefusedIn(Path.GetDirectoryName(path) ?? "");

    private static bool IsFailedLock(SqliteException error) => error.SqliteExtendedErrorCode
        is SQLITE_IOERR_LOCK or SQLITE_IOERR_RDLOCK or SQLITE_IOERR_UNLOCK or SQLITE_IOERR_CHECKRESERVEDLOCK;
}

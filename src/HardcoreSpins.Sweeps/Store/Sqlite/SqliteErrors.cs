using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HardcoreSpins.Sweeps;

internal static class SqliteErrors
{
    private const string Safe = "All that was saved before is safe";

    public static StoreException Explain(SqliteException error, string path) => error.SqliteErrorCode switch
    {
        SQLITE_FULL => new($"the disk that holds {path} is full. {Safe}: free some space and run the same command again", error),
        SQLITE_IOERR =>
            new($"{path} cannot be read or written: the disk may be full, over its quota or disconnected. {Safe}", error),
        SQLITE_BUSY or SQLITE_LOCKED => new($"another program has kept {path} locked for minutes. {Safe}", error),
        SQLITE_CANTOPEN or SQLITE_READONLY or SQLITE_PERM =>
            new($"{path} cannot be opened for writing: "
                + "check that the disk has space, and the permissions of the file and its directory", error),
        SQLITE_NOTADB => new($"{path} is damaged, or is not a run of hcspins: it is no SQLite database", error),
        _ => StoreException.Damaged(path, error.Message.TrimEnd('.'), error),
    };
}

using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// Copies a store into a temporary database while a writer that locks do not reach goes on committing. A large file cannot be
/// read between two commits, so this copies its rows, a few at a time. Each chain is then of one moment, though not all of the
/// same. Rows are copied as they are, so one that fails its checksum does so in the copy too.
/// </summary>
/// <remarks>
/// It relies on how the writer changes rows: a chain's bins are only added to until its generation changes, and a checkpoint
/// is only ever deleted as a whole, when the chain's record stops naming it.
/// </remarks>
internal sealed class PrivateCopy(Database source, Connection copy)
{
    // At most 4 MB, which is read in a small part of the second between two commits.
    private const int RowsAtATime = 64;

    private const string TablesQuery =
        "SELECT sql FROM sqlite_schema WHERE type = 'table' AND name IN ('notes', 'chains', 'bins', 'checkpoints')";

    /// <param name="source">A reader that is not frozen.</param>
    /// <exception cref="StoreException">An edit of the sweep meanwhile counts as an overlap.</exception>
    public static Database Of(Database source) => Database.PrivateCopyOf(source.Path, copy =>
    {
        try
        {
            new PrivateCopy(source, copy).CopyAll();
        }
        catch (SqliteException error)
        {
            if (error.SqliteErrorCode is not (SQLITE_FULL or SQLITE_IOERR or SQLITE_CANTOPEN))
                throw SqliteErrors.Explain(error, source.Path);
            throw new StoreException(
                $"{source.Path} is being written on another machine, and there is no room here for the temporary copy that "
                + "reading it needs. Set TMPDIR to a directory with more space, or run the command on that machine", error);
        }
    });

    private void CopyAll()
    {
        if (!Schema.Exists(source))
            return;
        copy.Execute("PRAGMA journal_mode = OFF; BEGIN");
        foreach (var table in source.Read(TablesQuery, row => row.GetString(0)))
            copy.Execute(table);
        foreach (var pragma in (string[])["application_id", "user_version"])
            copy.Execute($"PRAGMA {pragma} = {source.ReadNumber($"PRAGMA {pragma}")}");

        var sweep = ReadSweepNote();
        foreach (var note in source.Read("SELECT name, data FROM notes", row => new[] { row.GetValue(0), row.GetValue(1) }))
            copy.Prepared("INSERT INTO notes VALUES ($0, $1)", note).ExecuteNonQuery();
        foreach (var id in source.Read("SELECT id FROM chains", row => row.GetInt64(0)))
            Overlaps.Retry(() => CopyChain(id));
        // An edit of the sweep can rename chains.
        if (!sweep.SequenceEqual(ReadSweepNote()))
            throw StoreException.Overlap(source.Path);
        copy.Execute("COMMIT");
    }

    private void CopyChain(long id)
    {
        var record = ReadChainRecord(id);
        if (Packing.Unseal<ChainRow>(record, id) is { } chain)
        {
            // The checkpoint goes first, since a running chain replaces it within seconds.
            if (chain is { CheckpointId: { } checkpoint, State.Checkpoint: { } mark })
            {
                var parts = CopyRows("checkpoints", "id", checkpoint, "part", end: mark.Parts);
                if (parts < mark.Parts && ChainAsItIsNow(id)?.CheckpointId != checkpoint)
                    throw Undo(chain);
            }
            CopyRows("bins", "chain", id, "first", end: chain.State.Bins);
            if (ChainAsItIsNow(id)?.State.Generation != chain.State.Generation)
                throw Undo(chain);
        }
        copy.Prepared("INSERT INTO chains VALUES ($0, $1)", id, record).ExecuteNonQuery();
    }

    /// <summary>Copies the rows of one owner whose index is below an end, and returns their number.</summary>
    private int CopyRows(string table, string ownerColumn, long owner, string indexColumn, int end)
    {
        var query = $"SELECT {indexColumn}, data FROM {table} WHERE {ownerColumn} = $0 AND {indexColumn} >= $1 "
            + $"AND {indexColumn} < $2 ORDER BY {indexColumn} LIMIT {RowsAtATime}";
        var insertion = $"INSERT INTO {table} VALUES ($0, $1, $2)";
        var copied = 0;
        var next = 0L;
        while (true)
        {
            var rows = source.Read(query, row => (Index: row.GetInt64(0), Data: row.GetValue(1)), owner, next, end);
            foreach (var (index, data) in rows)
                copy.Prepared(insertion, owner, index, data).ExecuteNonQuery();
            copied += rows.Count;
            if (rows.Count < RowsAtATime)
                return copied;
            next = rows[^1].Index + 1;
        }
    }

    private StoreException Undo(ChainRow chain)
    {
        copy.Prepared("DELETE FROM bins WHERE chain = $0", chain.Id).ExecuteNonQuery();
        if (chain.CheckpointId is { } checkpoint)
            copy.Prepared("DELETE FROM checkpoints WHERE id = $0", checkpoint).ExecuteNonQuery();
        return StoreException.Overlap(source.Path);
    }

    private ChainRow? ChainAsItIsNow(long id) => Packing.Unseal<ChainRow>(ReadChainRecord(id), id);

    private byte[] ReadChainRecord(long id) => ReadData("SELECT data FROM chains WHERE id = $0", id);

    private byte[] ReadSweepNote() => ReadData("SELECT data FROM notes WHERE name = $0", RunStore.SweepNote);

    private byte[] ReadData(string query, object key) =>
        source.Read(query, row => row.GetFieldValue<byte[]>(0), key).FirstOrDefault() ?? [];
}

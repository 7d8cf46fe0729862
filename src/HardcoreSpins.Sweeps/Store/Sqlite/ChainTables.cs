namespace HardcoreSpins.Sweeps;

/// <summary>The tables of chains, bins and checkpoints in run.db.</summary>
/// <param name="damaged">Told of chains that cannot be read. They are left out.</param>
internal sealed class ChainTables(Database database, Action<StoreException> damaged) : IChainTables
{
    // Many bins to a row: a row for each would cost more than the smallest bins do to compute.
    private const int BlockBytes = 64 << 10;

    public string Path => database.Path;

    public Lock Gate => database.Gate;

    public (IEnumerable<ChainRow> Rows, long LastId) ReadChains()
    {
        var (rows, lastId) = (new List<ChainRow>(), 0L);
        // A scan ends at the first damaged page, so the rows beyond it are reached from the other end.
        if (!Scan("SELECT id, data FROM chains ORDER BY id"))
            Scan("SELECT id, data FROM chains ORDER BY id DESC");
        return (rows, lastId);

        bool Scan(string query)
        {
            try
            {
                database.ForEach(query, found =>
                {
                    var id = found.GetInt64(0);
                    lastId = Math.Max(lastId, id);
                    if (Packing.Unseal<ChainRow>(found.GetFieldValue<byte[]>(1), id) is { } row)
                        rows.Add(row);
                    else
                        damaged(StoreException.Damaged(Path, "the record of a chain fails its checksum"));
                });
                return true;
            }
            catch (StoreException failure) when (failure.IsDamage)
            {
                damaged(failure);
                return false;
            }
        }
    }

    public void WriteChain(ChainRow row) =>
        database.Write("INSERT OR REPLACE INTO chains VALUES ($0, $1)", row.Id, Packing.Seal(row, row.Id));

    public BinRun? ReadBins(long chain, int index)
    {
        var rows = database.Read(
            "SELECT first, data FROM bins WHERE chain = $0 AND first <= $1 ORDER BY first DESC LIMIT 1",
            row => (First: row.GetInt32(0), Data: row.GetFieldValue<byte[]>(1)), chain, index);
        var block = rows is [var found] ? Packing.Unseal<BinRun>(found.Data, Packing.Place(chain, found.First)) : null;
        return block is not null && index < block.End ? block.From(index) : null;
    }

    public void AppendBins(long chain, BinRun run)
    {
        while (run.Count > 0)
        {
            var block = run.Take(Math.Max(1, BlockBytes / run.BinBytes));
            database.Write("INSERT INTO bins VALUES ($0, $1, $2)", chain, block.First,
                Packing.Seal(block, Packing.Place(chain, block.First)));
            if (block.End == run.End)
                return;
            run = run.From(block.End);
        }
    }

    public void DeleteBins(long chain) => database.Write("DELETE FROM bins WHERE chain = $0", chain);

    public IEnumerable<(long Chain, int First)> LastBinRows() =>
        database.Read("SELECT chain, max(first) FROM bins GROUP BY chain", row => (row.GetInt64(0), row.GetInt32(1)));

    public IEnumerable<long> CheckpointIds() => database.Read("SELECT DISTINCT id FROM checkpoints", row => row.GetInt64(0));

    public byte[]? ReadPart(long checkpoint, int part)
    {
        var rows = database.Read(
            "SELECT data FROM checkpoints WHERE id = $0 AND part = $1", row => row.GetFieldValue<byte[]>(0), checkpoint, part);
        return rows is [var data] ? Packing.Unseal<byte[]>(data, Packing.Place(checkpoint, part)) : null;
    }

    public void WritePart(long checkpoint, int part, byte[] bytes) => database.Write(
        "INSERT INTO checkpoints VALUES ($0, $1, $2)", checkpoint, part, Packing.Seal(bytes, Packing.Place(checkpoint, part)));

    public void DeleteCheckpoint(long checkpoint) => database.Write("DELETE FROM checkpoints WHERE id = $0", checkpoint);

    public void CommitIfLarge() => database.CommitIfLarge();
}

using Microsoft.Data.Sqlite;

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
        var chains = new List<ChainRow>();
        var lastId = 0L;
        // A scan ends at the first damaged page, so the rows beyond it are reached from the other end.
        if (!Scan("SELECT id, data FROM chains ORDER BY id"))
            Scan("SELECT id, data FROM chains ORDER BY id DESC");
        return (chains, lastId);

        bool Scan(string query)
        {
            var rows = new List<(long Id, byte[] Data)>();
            StoreException? damage = null;
            try
            {
                database.ReadInto(rows, query, row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1)));
            }
            catch (StoreException failure) when (failure.IsDamage)
            {
                damage = failure;
            }
            foreach (var (id, data) in rows)
            {
                lastId = Math.Max(lastId, id);
                if (Packing.Unseal<ChainRow>(data, id) is { } chain)
                    chains.Add(chain);
                else
                    damaged(StoreException.Damaged(Path, "the record of a chain fails its checksum"));
            }
            if (damage is not null)
                damaged(damage);
            return damage is null;
        }
    }

    public void WriteChain(ChainRow row) =>
        database.Write("INSERT OR REPLACE INTO chains VALUES ($0, $1)", row.Id, Packing.Seal(row, row.Id));

    public BinRun? ReadBins(long chain, int index)
    {
        const string Query = "SELECT first, data FROM bins WHERE chain = $0 AND first <= $1 ORDER BY first DESC LIMIT 1";
        return database.ReadSealed(Query, Unseal, chain, index)?.From(index);

        BinRun? Unseal(SqliteDataReader row)
        {
            var block = Packing.Unseal<BinRun>(row.GetFieldValue<byte[]>(1), Packing.Place(chain, row.GetInt32(0)));
            return block is not null && block.First <= index && index < block.End ? block : null;
        }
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

    public byte[]? ReadPart(long checkpoint, int part) => database.ReadSealed(
        "SELECT data FROM checkpoints WHERE id = $0 AND part = $1",
        row => Packing.Unseal<byte[]>(row.GetFieldValue<byte[]>(0), Packing.Place(checkpoint, part)), checkpoint, part);

    public void WritePart(long checkpoint, int part, byte[] bytes) => database.Write(
        "INSERT INTO checkpoints VALUES ($0, $1, $2)", checkpoint, part, Packing.Seal(bytes, Packing.Place(checkpoint, part)));

    public void DeleteCheckpoint(long checkpoint) => database.Write("DELETE FROM checkpoints WHERE id = $0", checkpoint);

    public void CommitIfLarge() => database.CommitIfLarge();
}

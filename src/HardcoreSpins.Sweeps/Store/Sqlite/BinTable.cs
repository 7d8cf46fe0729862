namespace HardcoreSpins.Sweeps;

/// <summary>Bins, many to a row: a row for each would cost more than the smallest bins do to compute.</summary>
internal sealed class BinTable(Database database)
{
    private const int BlockBytes = 64 << 10;

    public void Append(long chain, BinRun run)
    {
        while (run.Count > 0)
        {
            var block = run.Take(Math.Max(1, BlockBytes / BinRun.BytesOf(run.Means[0])));
            database.Write("INSERT INTO bins VALUES ($0, $1, $2)", chain, block.First,
                Packing.Seal(block, Packing.Place(chain, block.First)));
            run = run.From(block.End);
        }
    }

    /// <summary>The bins from <paramref name="index"/> to the end of their row, or null if that row is lost or damaged.</summary>
    public BinRun? Read(long chain, int index)
    {
        var rows = database.Read(
            "SELECT first, data FROM bins WHERE chain = $0 AND first <= $1 ORDER BY first DESC LIMIT 1",
            row => (First: row.GetInt32(0), Data: row.GetFieldValue<byte[]>(1)), chain, index);
        var block = rows is [var found] ? Packing.Unseal<BinRun>(found.Data, Packing.Place(chain, found.First)) : null;
        return block is not null && index < block.End ? block.From(index) : null;
    }

    /// <summary>For each chain, the first bin of its last row.</summary>
    public List<(long Chain, int First)> LastRows() =>
        database.Read("SELECT chain, max(first) FROM bins GROUP BY chain", row => (row.GetInt64(0), row.GetInt32(1)));

    public void Delete(long chain) => database.Write("DELETE FROM bins WHERE chain = $0", chain);
}

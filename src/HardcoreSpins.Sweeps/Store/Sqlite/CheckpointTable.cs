namespace HardcoreSpins.Sweeps;

/// <summary>
/// Checkpoints in small parts, so that the largest is never in memory twice. One lives as long as anything holds it.
/// </summary>
internal sealed class CheckpointTable(Database database)
{
    public const int PartBytes = 64 << 10;

    private readonly Dictionary<long, int> _holders = [];

    // Not read on opening: damage to this table must not keep a rescue from the bins.
    private long? _lastId;

    /// <summary>The id of a new, empty checkpoint, which the caller holds.</summary>
    public long Create()
    {
        lock (database.Gate)
        {
            _lastId = (_lastId ?? database.ReadNumber("SELECT max(id) FROM checkpoints")) + 1;
            return Hold(_lastId.Value);
        }
    }

    public long Hold(long id)
    {
        lock (database.Gate)
            _holders[id] = _holders.GetValueOrDefault(id) + 1;
        return id;
    }

    public void Release(long id)
    {
        lock (database.Gate)
        {
            if (--_holders[id] > 0)
                return;
            _holders.Remove(id);
            try
            {
                Delete(id);
            }
            catch (StoreException)
            {
                // The next commit reports this, and the next opening deletes the parts.
            }
        }
    }

    public void Write(long id, int part, byte[] bytes)
    {
        database.Write("INSERT INTO checkpoints VALUES ($0, $1, $2)", id, part, Packing.Seal(bytes, Packing.Place(id, part)));
        database.CommitIfLarge();
    }

    public byte[] Read(long id, int part)
    {
        var rows = database.Read(
            "SELECT data FROM checkpoints WHERE id = $0 AND part = $1", row => row.GetFieldValue<byte[]>(0), id, part);
        return (rows is [var data] ? Packing.Unseal<byte[]>(data, Packing.Place(id, part)) : null)
            ?? throw StoreException.Damaged(database.Path, "part of a checkpoint is missing or fails its checksum");
    }

    /// <summary>Deletes what a killed process had half written.</summary>
    public void DeleteUnheld()
    {
        foreach (var id in database.Read("SELECT DISTINCT id FROM checkpoints", row => row.GetInt64(0))
            .Where(id => !_holders.ContainsKey(id)))
            Delete(id);
    }

    private void Delete(long id) => database.Write("DELETE FROM checkpoints WHERE id = $0", id);
}

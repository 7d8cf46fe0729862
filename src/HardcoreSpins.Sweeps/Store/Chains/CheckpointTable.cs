namespace HardcoreSpins.Sweeps;

/// <summary>
/// Checkpoints in small parts, so that the largest is never in memory twice. One lives as long as anything holds it.
/// </summary>
internal sealed class CheckpointTable(IChainTables tables)
{
    public const int PartBytes = 64 << 10;

    // For each checkpoint, how many chains, readers and writers hold it. No count is 0.
    private readonly Dictionary<long, int> _holders = [];

    // Not read on opening: damage to this table must not keep a rescue from the bins.
    private long? _lastId;

    /// <summary>The id of a new, empty checkpoint, which the caller holds.</summary>
    public long Create()
    {
        lock (tables.Gate)
        {
            _lastId ??= tables.CheckpointIds().DefaultIfEmpty().Max();
            _lastId++;
            return Hold(_lastId.Value);
        }
    }

    /// <summary>Keeps a checkpoint until a matching <see cref="Release"/>, and returns its id.</summary>
    public long Hold(long id)
    {
        lock (tables.Gate)
            _holders[id] = _holders.GetValueOrDefault(id) + 1;
        return id;
    }

    public void Release(long id)
    {
        lock (tables.Gate)
        {
            _holders[id]--;
            if (_holders[id] > 0)
                return;
            _holders.Remove(id);
            try
            {
                tables.DeleteCheckpoint(id);
            }
            catch (StoreException)
            {
                // The next commit reports this, and the next opening deletes the parts.
            }
        }
    }

    public void Write(long id, int part, byte[] bytes)
    {
        tables.WritePart(id, part, bytes);
        tables.CommitIfLarge();
    }

    public byte[] Read(long id, int part) => tables.ReadPart(id, part)
        ?? throw StoreException.Damaged(tables.Path, "part of a checkpoint is missing or fails its checksum");

    /// <summary>Deletes what a killed process had half written.</summary>
    public void DeleteUnheld()
    {
        foreach (var id in tables.CheckpointIds().Where(id => !_holders.ContainsKey(id)).ToList())
            tables.DeleteCheckpoint(id);
    }
}

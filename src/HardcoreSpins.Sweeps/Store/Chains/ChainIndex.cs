using MessagePack;

namespace HardcoreSpins.Sweeps;

/// <summary>The chains table, kept in memory in the order of change, so that a peer can ask what is new.</summary>
internal sealed class ChainIndex
{
    private readonly Database database;

    // Its own lock: looking up a chain must not wait for the disk.
    private readonly Lock gate = new();
    private readonly Dictionary<ChainId, LinkedListNode<(long Version, ChainRow Row)>> byChain = [];
    private readonly LinkedList<(long Version, ChainRow Row)> byVersion = [];
    private long version;
    private long lastId;

    /// <param name="damaged">Told of rows that cannot be read. They are left out.</param>
    public ChainIndex(Database database, Action<StoreException> damaged)
    {
        this.database = database;
        // A scan ends at the first damaged page, so the rows beyond it are reached from the other end.
        if (!Load("SELECT id, data FROM chains ORDER BY id", damaged))
            Load("SELECT id, data FROM chains ORDER BY id DESC", damaged);
    }

    /// <summary>Counts changes. It has a meaning only within this process.</summary>
    public long Version => Interlocked.Read(ref version);

    public ChainRow? Find(ChainId chain)
    {
        lock (gate)
            return byChain.GetValueOrDefault(chain)?.Value.Row;
    }

    public ChainRow New(ChainId chain) => new(Interlocked.Increment(ref lastId), ChainState.Empty(chain), null);

    public void Write(ChainRow row)
    {
        database.Write("INSERT OR REPLACE INTO chains VALUES ($0, $1)", row.Id, Packing.Seal(row, row.Id));
        Remember(row);
    }

    /// <summary>The rows changed after a version, oldest change first.</summary>
    public List<(long Version, ChainRow Row)> Since(long seen)
    {
        var changed = new List<(long, ChainRow)>();
        lock (gate)
        {
            for (var node = byVersion.Last; node is not null && node.Value.Version > seen; node = node.Previous)
                changed.Add(node.Value);
        }
        changed.Reverse();
        return changed;
    }

    private bool Load(string query, Action<StoreException> damaged)
    {
        try
        {
            database.ForEach(query, found =>
            {
                var id = found.GetInt64(0);
                lastId = Math.Max(lastId, id);
                if (Packing.Unseal<ChainRow>(found.GetFieldValue<byte[]>(1), id) is { } row)
                    Remember(row);
                else
                    damaged(StoreException.Damaged(database.Path, "the record of a chain fails its checksum"));
            });
            return true;
        }
        catch (StoreException failure) when (failure.IsDamage)
        {
            damaged(failure);
            return false;
        }
    }

    private void Remember(ChainRow row)
    {
        lock (gate)
        {
            if (byChain.TryGetValue(row.State.Chain, out var old))
                byVersion.Remove(old);
            byChain[row.State.Chain] = byVersion.AddLast((Interlocked.Increment(ref version), row));
        }
    }
}

/// <summary>A chain's state, and the ids under which this file holds its bins and its checkpoint.</summary>
[MessagePackObject]
internal sealed record ChainRow(
    [property: Key(0)] long Id,
    [property: Key(1)] ChainState State,
    [property: Key(2)] long? CheckpointId);

using MessagePack;

namespace HardcoreSpins.Sweeps;

/// <summary>The chains table, kept in memory in the order of change, so that a peer can ask what is new.</summary>
internal sealed class ChainIndex
{
    private readonly Database _database;

    // Its own lock: looking up a chain must not wait for the disk.
    private readonly Lock _gate = new();
    private readonly Dictionary<ChainId, LinkedListNode<(long Version, ChainRow Row)>> _byChain = [];
    private readonly LinkedList<(long Version, ChainRow Row)> _byVersion = [];
    private long _version;
    private long _lastId;

    /// <param name="damaged">Told of rows that cannot be read. They are left out.</param>
    public ChainIndex(Database database, Action<StoreException> damaged)
    {
        _database = database;
        // A scan ends at the first damaged page, so the rows beyond it are reached from the other end.
        if (!Load("SELECT id, data FROM chains ORDER BY id", damaged))
            Load("SELECT id, data FROM chains ORDER BY id DESC", damaged);
    }

    /// <summary>Counts changes. It has a meaning only within this process.</summary>
    public long Version => Interlocked.Read(ref _version);

    public ChainRow? Find(ChainId chain)
    {
        lock (_gate)
            return _byChain.GetValueOrDefault(chain)?.Value.Row;
    }

    public ChainRow New(ChainId chain) => new(Interlocked.Increment(ref _lastId), ChainState.Empty(chain), null);

    public void Write(ChainRow row)
    {
        _database.Write("INSERT OR REPLACE INTO chains VALUES ($0, $1)", row.Id, Packing.Seal(row, row.Id));
        Remember(row);
    }

    public void Rename(Func<ChainId, ChainId> rename)
    {
        var rows = Since(0).Select(change => change.Row).Where(row => rename(row.State.Chain) != row.State.Chain).ToList();
        // All go first, since two chains may swap their names.
        lock (_gate)
            rows.ForEach(row => Forget(row.State.Chain));
        rows.ForEach(row => Write(row with { State = row.State with { Chain = rename(row.State.Chain) } }));
    }

    /// <summary>The rows changed after a version, oldest change first.</summary>
    public List<(long Version, ChainRow Row)> Since(long seen)
    {
        var changed = new List<(long, ChainRow)>();
        lock (_gate)
        {
            for (var node = _byVersion.Last; node is not null && node.Value.Version > seen; node = node.Previous)
                changed.Add(node.Value);
        }
        changed.Reverse();
        return changed;
    }

    private bool Load(string query, Action<StoreException> damaged)
    {
        try
        {
            _database.ForEach(query, found =>
            {
                var id = found.GetInt64(0);
                _lastId = Math.Max(_lastId, id);
                if (Packing.Unseal<ChainRow>(found.GetFieldValue<byte[]>(1), id) is { } row)
                    Remember(row);
                else
                    damaged(StoreException.Damaged(_database.Path, "the record of a chain fails its checksum"));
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
        lock (_gate)
        {
            Forget(row.State.Chain);
            _byChain[row.State.Chain] = _byVersion.AddLast((Interlocked.Increment(ref _version), row));
        }
    }

    private void Forget(ChainId chain)
    {
        if (_byChain.Remove(chain, out var old))
            _byVersion.Remove(old);
    }
}

/// <summary>A chain's state, and the ids under which this file holds its bins and its checkpoint.</summary>
[MessagePackObject]
internal sealed record ChainRow(
    [property: Key(0)] long Id,
    [property: Key(1)] ChainState State,
    [property: Key(2)] long? CheckpointId);

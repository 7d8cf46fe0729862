namespace HardcoreSpins.Sweeps;

/// <summary>The table of chains, kept in memory.</summary>
internal sealed class ChainIndex
{
    private readonly IChainTables _tables;

    // Its own lock: looking up a chain must not wait for the disk.
    private readonly Lock _gate = new();
    private readonly Dictionary<ChainId, ChainRow> _rows = [];
    private long _lastId;

    public ChainIndex(IChainTables tables)
    {
        _tables = tables;
        var (rows, lastId) = tables.ReadChains();
        _lastId = lastId;
        foreach (var row in rows)
            _rows[row.State.Chain] = row;
    }

    public List<ChainRow> Rows
    {
        get
        {
            lock (_gate)
                return [.. _rows.Values];
        }
    }

    public ChainRow? Find(ChainId chain)
    {
        lock (_gate)
            return _rows.GetValueOrDefault(chain);
    }

    /// <summary>A row with an unused id. It is not in the index until it is written.</summary>
    public ChainRow New(ChainId chain) => new(Interlocked.Increment(ref _lastId), ChainState.Empty(chain), null);

    public void Write(ChainRow row)
    {
        _tables.WriteChain(row);
        lock (_gate)
            _rows[row.State.Chain] = row;
    }

    public void Rename(Func<ChainId, ChainId> rename)
    {
        var rows = Rows.FindAll(row => rename(row.State.Chain) != row.State.Chain);
        // All old names are removed before any new one is added, since two chains may swap their names.
        lock (_gate)
        {
            foreach (var row in rows)
                _rows.Remove(row.State.Chain);
        }
        foreach (var row in rows)
            Write(row with { State = row.State with { Chain = rename(row.State.Chain) } });
    }
}

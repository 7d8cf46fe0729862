namespace HardcoreSpins.Simulator;

/// <summary>What a machine keeps between processes.</summary>
internal sealed class Disk
{
    public Dictionary<string, RunTables> Runs { get; } = [];

    public SweepQueue? Queue { get; set; }

    public Dictionary<string, SweepSummary> Summaries { get; } = [];

    /// <summary>The sweeps that are removed, and whose data are still here.</summary>
    public HashSet<string> ToDelete { get; } = [];

    public string[] Peers { get; set; } = [];

    public bool IsFull { get; set; }

    public void Delete(string sweep)
    {
        Runs.Remove(sweep);
        ToDelete.Remove(sweep);
    }
}

/// <summary>One run's tables. What was not committed is lost with the process, as in SQLite.</summary>
internal sealed class RunTables(World world, Disk disk, string sweep) : IChainTables
{
    private readonly Dictionary<long, ChainRow> _rows = [];
    private readonly Dictionary<long, Shelf> _bins = [];
    private readonly Dictionary<long, List<byte[]>> _checkpoints = [];
    private readonly List<Action> _undo = [];
    private StoreException? _failure;

    public string Path => sweep;

    public Lock Gate { get; } = new();

    /// <summary>The witness's own account of each chain here, as it was after the last event.</summary>
    public Dictionary<long, (ChainState State, Shelf Bins)> Witnessed { get; } = [];

    /// <summary>A write has failed, so nothing more will be committed.</summary>
    public bool HasFailed => _failure is not null;

    public ChainRow? Row(long id) => _rows.GetValueOrDefault(id);

    public Shelf BinsOf(long id) => _bins.GetValueOrDefault(id);

    public List<byte[]>? PartsOf(long checkpoint) => _checkpoints.GetValueOrDefault(checkpoint);

    public (IEnumerable<ChainRow> Rows, long LastId) ReadChains() => (_rows.Values, _rows.Keys.DefaultIfEmpty().Max());

    public void WriteChain(ChainRow row)
    {
        Set(_rows, row.Id, row);
        world.Witness.Written(this, row.Id);
    }

    public BinRun? ReadBins(long chain, int index) => BinsOf(chain).Read(index, most: 40);

    public void AppendBins(long chain, BinRun run)
    {
        var shelf = BinsOf(chain);
        world.Witness.Require(run.First == shelf.Count, "bins were stored beyond a gap, or over others");
        RequireRoom();
        foreach (var means in run.Means)
        {
            var truth = shelf.Truth ?? world.Catalogue[(int)means[0]];
            world.Witness.Require(means[0] == truth.Number && means[1] == shelf.Count, "a bin was misplaced");
            shelf = shelf.Adding(truth, means);
        }
        Set(_bins, chain, shelf);
        world.Witness.Written(this, chain);
    }

    public void DeleteBins(long chain)
    {
        Set(_bins, chain, default);
        world.Witness.Written(this, chain);
    }

    public IEnumerable<(long Chain, int First)> LastBinRows() => throw new NotSupportedException();

    public IEnumerable<long> CheckpointIds() => _checkpoints.Keys;

    public byte[]? ReadPart(long checkpoint, int part) => PartsOf(checkpoint)?.ElementAtOrDefault(part);

    public void WritePart(long checkpoint, int part, byte[] bytes)
    {
        RequireRoom();
        if (part == 0)
            Set(_checkpoints, checkpoint, []);
        var parts = _checkpoints[checkpoint];
        world.Witness.Require(part == parts.Count, "a checkpoint's parts were written out of order");
        parts.Add(bytes);
        if (!world.Catalogue.HasFullCheckpoints)
            _undo.Add(() => parts.RemoveAt(part));
    }

    public void DeleteCheckpoint(long checkpoint)
    {
        RequireRoom();
        if (_checkpoints.Remove(checkpoint, out var parts))
            _undo.Add(() => _checkpoints[checkpoint] = parts);
    }

    public void CommitIfLarge()
    {
        if (!world.Catalogue.HasFullCheckpoints && world.Chance(0.02))
            Commit();
    }

    public void Commit()
    {
        if (_undo.Count > 0)
            RequireRoom();
        _undo.Clear();
    }

    /// <summary>Drops what was not committed.</summary>
    public void Close()
    {
        _undo.Reverse();
        _undo.ForEach(undo => undo());
        _undo.Clear();
        _failure = null;
        Witnessed.Clear();
        foreach (var id in _rows.Keys)
            world.Witness.Written(this, id);
    }

    private void RequireRoom()
    {
        if (disk.IsFull || _failure is not null)
            throw _failure ??= new StoreException("the disk is full");
    }

    private void Set<T>(Dictionary<long, T> table, long id, T value)
    {
        RequireRoom();
        _undo.Add(table.TryGetValue(id, out var old) ? () => table[id] = old : () => table.Remove(id));
        table[id] = value;
    }
}

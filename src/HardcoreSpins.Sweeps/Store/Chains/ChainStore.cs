namespace HardcoreSpins.Sweeps;

internal enum Stored
{
    /// <summary>The store now holds the data, or held it or something newer already.</summary>
    Accepted,

    /// <summary>The data belongs to a discarded generation, or lies beyond a gap.</summary>
    Ignored,

    /// <summary>The data contradicts the store. Neither copy can be trusted, so the chain starts again from nothing.</summary>
    Mismatch,
}

/// <summary>
/// The bins and checkpoints of all chains. Workers, peers and merges all add to it through the same two methods, which
/// compare whatever they are given twice. Any thread may call it.
/// </summary>
internal sealed class ChainStore
{
    private readonly IChainTables _tables;
    private readonly ChainIndex _index;
    private readonly CheckpointTable _checkpoints;

    public ChainStore(IChainTables tables)
    {
        (_tables, _index, _checkpoints) = (tables, new ChainIndex(tables), new CheckpointTable(tables));
        foreach (var id in _index.Rows.Select(row => row.CheckpointId).OfType<long>())
            _checkpoints.Hold(id);
    }

    /// <summary>Raised inside the store's lock, on the thread that made the change.</summary>
    public event Action<ChainState>? Changed;

    public IEnumerable<ChainState> All => _index.Rows.Select(row => row.State);

    public ChainState this[ChainId chain] => _index.Find(chain)?.State ?? ChainState.Empty(chain);

    /// <summary>Some bins from an index on, at least one; or null if this generation of the chain has none there.</summary>
    public BinRun? Read(ChainId chain, int generation, int first)
    {
        lock (_tables.Gate)
        {
            if (_index.Find(chain) is not { } row || row.State.Generation != generation || first >= row.State.Bins)
                return null;
            // A reader in another process keeps to the bins that were there when it opened the file.
            return _tables.ReadBins(row.Id, first)?.Take(row.State.Bins - first)
                ?? throw StoreException.Damaged(_tables.Path, $"bin {first} of {chain} is missing or fails its checksum");
        }
    }

    public Stored Append(ChainId chain, int generation, BinRun run)
    {
        lock (_tables.Gate)
        {
            if (generation > this[chain].Generation)
                Discard(chain, generation);
            var state = this[chain];
            if (generation < state.Generation || run.First > state.Bins)
                return Stored.Ignored;

            var common = Math.Min(state.Bins, run.End);
            if (run.DigestAt(common) != (Read(chain, generation, common)?.DigestBefore ?? state.Digest))
            {
                Discard(chain, generation + 1);
                return Stored.Mismatch;
            }
            if (run.End > state.Bins)
            {
                var row = _index.Find(chain) ?? _index.New(chain);
                _tables.AppendBins(row.Id, run.From(state.Bins));
                Update(row with { State = state with { Bins = run.End, Digest = run.DigestAt(run.End) } });
            }
            return Stored.Accepted;
        }
    }

    /// <summary>Compares another copy with this one if it has no more bins, and follows it if it was discarded.</summary>
    public Stored Compare(ChainState other) => Append(other.Chain, other.Generation, new BinRun(other.Bins, other.Digest, []));

    public CheckpointWriter CreateCheckpoint() => new(_checkpoints);

    /// <summary>
    /// Makes a fully written checkpoint the chain's own, if it is the newest and the bins before it are stored.
    /// </summary>
    public Stored Keep(ChainId chain, int generation, CheckpointMark mark, CheckpointWriter written)
    {
        lock (_tables.Gate)
        {
            var outcome = Append(chain, generation, new BinRun(mark.NextBin, mark.Digest, []));
            if (outcome == Stored.Accepted && mark.Steps > this[chain].Steps)
            {
                var row = _index.Find(chain) ?? _index.New(chain);
                Update(row with { State = row.State with { Checkpoint = mark }, CheckpointId = _checkpoints.Hold(written.Id) });
            }
            return outcome;
        }
    }

    public CheckpointReader? OpenCheckpoint(ChainId chain)
    {
        lock (_tables.Gate)
        {
            return _index.Find(chain) is { CheckpointId: { } id, State.Checkpoint: { } mark } row
                ? new CheckpointReader(_checkpoints, id, row.State, mark)
                : null;
        }
    }

    /// <summary>
    /// Drops a chain's checkpoint, so that it is computed from its first step and compared with its bins, which stay.
    /// The new generation keeps other copies of the run from bringing the checkpoint back.
    /// </summary>
    public void Restart(ChainId chain)
    {
        lock (_tables.Gate)
        {
            if (_index.Find(chain) is not { CheckpointId: not null, State: var old } row)
                return;
            var restarted = old with { Generation = old.Generation + ChainState.RestartStep, Checkpoint = null };
            Update(new ChainRow(row.Id, restarted, null));
        }
    }

    /// <summary>Describes the bins that no chain's record accounts for, as in a copy that was taken during a commit.</summary>
    public IEnumerable<string> Strays()
    {
        var states = _index.Rows.ToDictionary(row => row.Id, row => row.State);
        return
            from last in _tables.LastBinRows()
            let state = states.GetValueOrDefault(last.Chain)
            where state is null || last.First >= state.Bins
            select state is null
                ? $"the record of chain number {last.Chain} is lost, though it has bins"
                : $"{state.Chain} has bins beyond the {state.Bins} that its record counts";
    }

    /// <summary>No chain may be running or being copied. It does not commit.</summary>
    public void Rename(Func<ChainId, ChainId> rename) => _index.Rename(rename);

    public void DeleteHalfWrittenCheckpoints() => _checkpoints.DeleteUnheld();

    private void Discard(ChainId chain, int generation)
    {
        var row = _index.Find(chain) ?? _index.New(chain);
        _tables.DeleteBins(row.Id);
        Update(new ChainRow(row.Id, ChainState.Empty(chain, generation), null));
    }

    private void Update(ChainRow row)
    {
        var oldCheckpoint = _index.Find(row.State.Chain)?.CheckpointId;
        _index.Write(row);
        if (oldCheckpoint is { } old && old != row.CheckpointId)
            _checkpoints.Release(old);
        _tables.CommitIfLarge();
        Changed?.Invoke(row.State);
    }
}

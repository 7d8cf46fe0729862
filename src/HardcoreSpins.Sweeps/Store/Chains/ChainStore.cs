namespace HardcoreSpins.Sweeps;

/// <summary>What became of bins or a checkpoint that a store was given.</summary>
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
/// The bins and checkpoints of all chains. Workers, peers and merges all add to it through <see cref="Append"/> and
/// <see cref="Keep"/>. Whatever it is given a second time, it compares with what it has. Any thread may call it.
/// </summary>
/// <remarks>
/// Whenever the tables' gate is free, each chain's row counts exactly its stored bins, and its checkpoint is whole and not
/// ahead of them. So the tables may be committed at any such time.
/// </remarks>
internal sealed class ChainStore
{
    private readonly IChainTables _tables;
    private readonly ChainIndex _index;
    private readonly CheckpointTable _checkpoints;

    public ChainStore(IChainTables tables)
    {
        _tables = tables;
        _index = new ChainIndex(tables);
        _checkpoints = new CheckpointTable(tables);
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

    /// <summary>Adds the bins that the store lacks, after comparing those that it has. A newer generation replaces all.</summary>
    public Stored Append(ChainId chain, int generation, BinRun run)
    {
        lock (_tables.Gate)
        {
            if (generation > this[chain].Generation)
                Discard(chain, generation);
            var state = this[chain];
            if (generation < state.Generation || run.First > state.Bins)
                return Stored.Ignored;

            var commonBins = Math.Min(state.Bins, run.End);
            var storedDigest = Read(chain, generation, commonBins)?.DigestBefore ?? state.Digest;
            if (run.DigestAt(commonBins) != storedDigest)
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
                _checkpoints.Hold(written.Id);
                Update(row with { State = row.State with { Checkpoint = mark }, CheckpointId = written.Id });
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

    /// <summary>The number of a chain's checkpoint, which each newer one changes. Null if it has none.</summary>
    public long? CheckpointId(ChainId chain)
    {
        lock (_tables.Gate)
            return _index.Find(chain)?.CheckpointId;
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
        foreach (var (id, lastRowStart) in _tables.LastBinRows())
        {
            if (!states.TryGetValue(id, out var state))
                yield return $"the record of chain number {id} is lost, though it has bins";
            else if (lastRowStart >= state.Bins)
                yield return $"{state.Chain} has bins beyond the {state.Bins} that its record counts";
        }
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

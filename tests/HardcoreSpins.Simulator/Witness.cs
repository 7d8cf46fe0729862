namespace HardcoreSpins.Simulator;

internal sealed class SimulationException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>What must hold after every event, whatever the faults.</summary>
internal sealed class Witness(World world)
{
    private readonly List<(RunTables Tables, long Id)> _written = [];

    /// <summary>The cluster is whole and no fault is left, so nothing should be lost or done twice.</summary>
    public bool IsCalm { get; set; }

    public void Fail(string complaint) => throw new SimulationException($"at {world.Now:0.000} s: {complaint}");

    public void Require(bool condition, string complaint)
    {
        if (!condition)
            Fail(complaint);
    }

    public void Written(RunTables tables, long id)
    {
        if (_written.Count == 0 || _written[^1] != (tables, id))
            _written.Add((tables, id));
    }

    /// <summary>No stored bin is lost or changed, unless its chain was discarded because a machine had made wrong ones.</summary>
    public void CheckWrites()
    {
        foreach (var (tables, id) in _written)
        {
            if (tables.HasFailed || tables.Row(id) is not { State: var state } row)
                continue;
            var (bins, truth) = (tables.BinsOf(id), world.Catalogue[tables.Path, state.Chain]);
            Require(
                bins.Count == state.Bins && (bins.Count == 0 || bins.Truth == truth), "a chain's record and bins differ");
            Require(bins.DigestBefore(bins.Count) == state.Digest, "a chain's digest is not that of its bins");
            Require(bins.IsSound || truth.Spoilt.Contains(state.Generation), "wrong bins outlived their generation");
            Require(state.Generation == 0 || truth.Spoilt.Contains(state.Generation - 1), "a sound chain was discarded");
            if (tables.Witnessed.TryGetValue(id, out var old) && state.Generation <= old.State.Generation)
            {
                Require(state.Generation == old.State.Generation && bins.Count >= old.Bins.Count, "stored bins were lost");
                Require(bins.DigestBefore(old.Bins.Count) == old.State.Digest, "stored bins were changed");
                Require(state.Steps >= old.State.Steps, "a checkpoint was replaced by an older one");
            }
            if (state.Checkpoint is { } mark && mark != old.State?.Checkpoint)
            {
                Require(mark.NextBin <= bins.Count && bins.DigestBefore(mark.NextBin) == mark.Digest,
                    "a checkpoint does not follow its bins");
                Require(Checkpoints.FaultIn(world, tables.PartsOf(row.CheckpointId!.Value), truth, mark) is not null,
                    "a checkpoint is damaged");
            }
            tables.Witnessed[id] = (state, bins);
        }
        _written.Clear();
    }

    public void JobStarts(NodeProcess process, string sweep, ChainId chain)
    {
        Require(!process.IsPaused && process.Running <= process.Workers, "a node runs more jobs than it may");
        if (IsCalm && world.Machines.Find(IsWronglyRaced) is { } rival)
            Fail($"{process.Machine.Name} starts {chain} of '{sweep}', which {rival.Name} is running");

        // A race is for a node that is clearly faster. That one may start first, while the other is fetching the chain.
        bool IsWronglyRaced(Machine other) => other != process.Machine && other.Process?.JobOf(sweep, chain) is { } job
            && process.Machine.Speed < 1.2 * other.Speed
            && (other.Speed < 1.2 * process.Machine.Speed || world.Now - job.BeganAt > world.Tick);
    }

    public void Said(Machine machine, Say say)
    {
        if (IsCalm && say.Severity == Severity.Warning)
            Fail($"{machine.Name} warns without cause: {say.Text}");
    }
}

namespace HardcoreSpins.Simulator;

internal sealed class SimulationException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>What must hold after every event, whatever the faults.</summary>
internal sealed class Witness(World world)
{
    private readonly List<(RunTables Tables, long Id)> _written = [];

    /// <summary>The cluster is whole and no fault is left, so nothing should be lost or done twice.</summary>
    public bool IsCalm { get; set; }

    public int Warnings { get; private set; }

    private bool IsRacePossible => world.Machines.Exists(machine => machine.Speed != world.Machines[0].Speed);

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

    public void JobStarts(NodeProcess process, string sweep, Job started)
    {
        var (machine, chain) = (process.Machine, started.Chain);
        Require(process.Running <= process.Orders.Allowed, "a node runs more jobs than it may");
        Require(
            machine.Disk.Queue!.Find(sweep)?.IsCancelled == false, "a node starts a job of a sweep that it knows is cancelled");
        Require(
            process.JobOf(sweep, chain)!.MemoryBytes <= machine.MemoryBytes, "a node runs a lattice that it has no memory for");
        // Two sweeps may each be granted the same free memory, in the same instant.
        Require(!IsCalm || process.BytesOf(sweep) <= machine.MemoryBytes, "a node's lattices take more memory than it has");
        if (IsCalm && Copies.On(machine, sweep).FirstOrDefault(state => state.Chain == chain) is { } held)
            Require(held.Bins < started.UntilBin || IsRacePossible, "a job is granted for bins that its node has");
        if (IsCalm && world.Machines.Find(IsWronglyRaced) is { } rival)
            Fail($"{process.Machine.Name} starts {chain} of '{sweep}', which {rival.Name} is running");

        // A race is for a node that is clearly faster. That one may start first, while the other is fetching the chain.
        bool IsWronglyRaced(Machine other) => other != process.Machine && other.Process?.JobOf(sweep, chain) is { } job
            && process.Machine.Speed < 1.2 * other.Speed
            && (other.Speed < 1.2 * process.Machine.Speed || world.Now - job.BeganAt > world.Tick);
    }

    /// <summary>Without a fault, no step is made twice, unless a faster node races a slower one.</summary>
    /// <param name="loaded">The copy that the job goes on from.</param>
    public void JobResumes(Machine machine, string sweep, Job job, ChainState loaded)
    {
        if (!IsCalm)
            return;
        Require(!job.From.ResumesLaterThan(loaded), $"{machine.Name} has not fetched the checkpoint of {job.Chain} for its job");
        var further = world.Machines.Find(
            other => other.Process?.Sweeps.GetValueOrDefault(sweep)?.Store[job.Chain].ResumesLaterThan(loaded) == true);
        if (further is not null && !IsRacePossible)
            Fail($"{machine.Name} repeats steps of {job.Chain} in '{sweep}' that {further.Name} has saved");
    }

    /// <summary>A summary that is on a disk must be true of that disk, whenever the process ends.</summary>
    public void CheckSummary(Machine machine, SweepSummary summary)
    {
        if (summary.State == SweepState.Complete && machine.Disk.Queue!.Find(summary.Name) is { } entry
            && entry.WorkStamp == summary.WorkStamp)
            Require(Copies.AreComplete(world, machine, entry), $"'{summary.Name}' passes for complete on {machine.Name}");
    }

    public void ChangesMembership(Machine machine, ICommand command) =>
        Require(!IsCalm, $"{machine.Name} upsets the cluster without cause: {command}");

    public void Said(Machine machine, Say say)
    {
        Warnings += say.Severity == Severity.Warning ? 1 : 0;
        if (IsCalm && say.Severity == Severity.Warning)
            Fail($"{machine.Name} warns without cause: {say.Text}");
    }
}

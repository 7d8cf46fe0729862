namespace HardcoreSpins.Simulator;

/// <summary>
/// A whole cluster on an endless main sweep, with no fault left. Faults excuse delays and repeated work. Here nothing does, so
/// this is where the cluster must be quick and thrifty.
/// </summary>
internal sealed class Calm(World world, User user)
{
    /// <summary>A report, its grant and a fetch take no time to speak of, but each may wait for a tick or two.</summary>
    private const int PromptTicks = 8;

    private List<Machine> Machines => world.Machines;

    private IEnumerable<NodeProcess> Processes => Machines.Select(machine => machine.Process).OfType<NodeProcess>();

    private double Promptly => PromptTicks * world.Tick;

    public void Check()
    {
        world.RunFor(Math.Max(0, world.Network.CallsHangUntil - world.Now));
        world.Log("user", "CALM");
        world.Witness.IsCalm = true;
        // Jobs from before may go on for five minutes.
        AwaitBusyWorkers(world.MainName, patience: 310);
        CheckBackups();
        if (world.IsPool)
            CheckClosedSweeps();

        Action[] trials = world.IsPool
            ? [PauseAll, StopOne, KillOne, SubmitUrgentSweep, ReplaceDisk, SubmitDoomedSweep, SubmitHugeSweep]
            : [PauseAll, StopOne, KillOne, KillPausedNode, ChangeSupervisorTwice];
        world.Pick(trials)();
        world.Witness.IsCalm = false;
    }

    private void AwaitBusyWorkers(string sweep, double patience) => world.RunUntil(
        () => IdleWorkerOf(sweep) is null, patience,
        () => $"a worker of {IdleWorkerOf(sweep)!.Name} is idle, or on a later sweep, while a chain of '{sweep}' waits");

    /// <summary>A machine that has a worker and the memory for a chain that nobody runs.</summary>
    private Machine? IdleWorkerOf(string sweep)
    {
        var running = Processes.SelectMany(process => process.Sweeps.GetValueOrDefault(sweep)?.Jobs.Keys.ToArray() ?? []);
        var waiting = PlansOf(sweep).ExceptBy(running, plan => plan.Id).ToList();
        if (waiting is [])
            return null;
        var leastBytes = waiting.Min(plan => plan.Cost.MemoryBytes);
        return Processes.FirstOrDefault(process => process.JobsOf(sweep) < process.Orders.Allowed
            && process.BytesOf(sweep) + leastBytes <= process.Machine.MemoryBytes)?.Machine;
    }

    private IEnumerable<Worker> AllJobs() =>
        Processes.SelectMany(process => process.Sweeps.Values).SelectMany(sweep => sweep.Jobs.Values);

    private List<ChainPlan> PlansOf(string sweep) =>
        world.Catalogue.PlansOf(Processes.First().Machine.Disk.Queue!.Find(sweep)!.Record);

    private void CheckBackups()
    {
        world.RunFor(2 * world.Timing.Flush.TotalSeconds);
        var running = (
            from process in Processes
            let sweep = process.Sweeps[world.MainName]
            from chain in sweep.Jobs.Keys
            select sweep.Store[chain]).ToList();
        int Copies(ChainState state) =>
            Processes.Count(process => !state.ResumesLaterThan(process.Sweeps[world.MainName].Store[state.Chain]));
        bool IsBackedUp(ChainState state) => Copies(state) >= Math.Min(3, Machines.Count);
        world.RunUntil(
            () => running.TrueForAll(IsBackedUp),
            2 * world.Timing.Flush.TotalSeconds + (world.Timing.LargeCopyTicks + 4) * world.Tick,
            () => $"the checkpoint of {Tracing.Describe(running.Find(state => !IsBackedUp(state)))} is not on two other nodes");

        bool HasBins(NodeProcess process, ChainState state) => process.Sweeps[world.MainName].Store[state.Chain] is var copy
            && (copy.Generation > state.Generation || copy.Bins >= state.Bins);
        var roundsAcross = (2 + Math.Sqrt(Machines.Count)) * (2 + Machines.Count / 5);
        world.RunUntil(
            () => Processes.All(process => running.TrueForAll(state => HasBins(process, state))),
            Promptly + roundsAcross * world.Tick, () => "some bins of the main sweep have not reached every node");
    }

    /// <summary>
    /// The sweeps behind the endless one get no workers, unless it has too few chains, but are copied all the same.
    /// </summary>
    private void CheckClosedSweeps()
    {
        var queue = Machines.Select(machine => machine.Disk.Queue!).MaxBy(held => held.Entries.Length)!;
        var isMainEnough = Processes.All(process => process.JobsOf(world.MainName) == process.Orders.Allowed);
        if (!isMainEnough)
            return;
        bool IsSettled() => Processes.All(process => process.Sweeps.Count == 1)
            && queue.Entries.All(entry => entry.Name == world.MainName || Copies.AreAlike(Machines, entry.Name));
        world.RunUntil(
            IsSettled, (20 + Math.Sqrt(Machines.Count)) * world.Timeout,
            () => "sweeps that wait for their turn stay open, or are not copied");
    }

    /// <summary>Every job ends, and many chains go on elsewhere, each from its last checkpoint.</summary>
    private void PauseAll()
    {
        for (var round = 0; round < 3; round++)
        {
            foreach (var process in Processes)
                process.Order(new Control(ControlKind.Pause));
            world.RunUntil(() => Processes.All(process => process.Running == 0), 2 * world.Tick, () => "a paused node computes");
            foreach (var process in Processes)
                process.After(world.Between(0, world.Tick / 2), () => process.Order(new Control(ControlKind.Resume)));
            world.RunFor(world.Tick);
            // A later sweep that got a worker first keeps it to the end of its job.
            AwaitBusyWorkers(world.MainName, Processes.All(process => process.Sweeps.Count == 1) ? Promptly : 310);
            world.RunFor(world.Between(0, 2 * world.Timing.Flush.TotalSeconds));
        }
    }

    private void StopOne()
    {
        var leaver = world.Pick(Machines);
        world.Witness.IsCalm = false;
        var warnings = world.Witness.Warnings;
        leaver.Process!.Order(new Control(ControlKind.Stop));
        world.RunUntil(() => leaver.Process is null, Promptly, () => $"{leaver.Name} is slow to hand over its work");
        foreach (var state in Copies.On(leaver, world.MainName))
        {
            world.Witness.Require(
                Processes.Any(process => !state.IsAheadOf(process.Sweeps[world.MainName].Store[state.Chain])),
                $"{leaver.Name} has left with work that no other node holds");
        }
        AwaitSurvivors(Promptly);
        world.Witness.Require(world.Witness.Warnings == warnings || MayLackMemory, "a node that left passes for lost");
    }

    private void KillOne()
    {
        var oldest = world[Machines[0].Process!.Island!.Members[0]];
        var victim = world.Chance(0.5) ? oldest : world.Pick(Machines);
        world.Witness.IsCalm = false;
        victim.Kill();
        victim.IsPowered = world.Chance(0.5);
        var lives = Processes.Select(process => process.Life).ToList();
        AwaitSurvivors(1.5 * world.Timeout + Promptly);
        world.Witness.Require(
            Processes.Select(process => process.Life).SequenceEqual(lives), "a survivor has had to start afresh");
    }

    /// <summary>The others are then granted chains whose last checkpoints it was to supply.</summary>
    private void KillPausedNode()
    {
        world.Witness.IsCalm = false;
        foreach (var process in Processes)
            process.Order(new Control(ControlKind.Pause));
        world.RunFor(world.Tick / 10);
        var oldest = world[Machines[0].Process!.Island!.Members[0]];
        world.Pick(Machines.FindAll(machine => machine != oldest)).Kill();
        foreach (var process in Processes)
            process.Order(new Control(ControlKind.Resume));
        AwaitSurvivors(1.5 * world.Timeout + Promptly);
    }

    /// <summary>The second oldest supervises for a moment, gives way again, and then takes over for good.</summary>
    private void ChangeSupervisorTwice()
    {
        world.Witness.IsCalm = false;
        var oldest = world[Machines[0].Process!.Island!.Members[0]];
        oldest.Process!.Freeze((Timing.SilenceTicks + 3) * world.Tick, isAsleep: false);
        world.RunFor(3 * world.Timeout);
        oldest.Kill();
        AwaitSurvivors(3 * world.Timeout + Promptly);
        if (!MayLackMemory)
            PauseAll();
    }

    /// <summary>The node must get every sweep again, though the first inventories that would tell it of them are lost.</summary>
    private void ReplaceDisk()
    {
        world.Witness.IsCalm = false;
        var victim = world.Pick(Machines);
        victim.Kill();
        victim.Disk = new Disk();
        world.QueueWitness.LostDisk(victim);
        world.Network.Loses = message => message is Inventory;
        victim.Start();
        world.RunFor(4 * world.Timeout);
        world.Network.Loses = _ => false;
        CheckClosedSweeps();
    }

    /// <summary>Then a sweep may fail, and the nodes of a plain run may end.</summary>
    private bool MayLackMemory =>
        !Processes.Any(process => process.Machine is { Workers: > 0 } able && able.MemoryBytes >= User.LargeLatticeBytes);

    private void AwaitSurvivors(double patience)
    {
        if (MayLackMemory)
            return;
        var survivors = Processes.Select(process => process.Machine.Name).Order().ToList();
        world.RunUntil(
            () => Processes.All(process => process.Island!.Members.Order().SequenceEqual(survivors)), patience,
            () => "the survivors do not see just each other");
        AwaitBusyWorkers(world.MainName, Processes.All(process => process.Sweeps.Count == 1) ? Promptly : 310);
    }

    private void SubmitUrgentSweep()
    {
        const string Urgent = "urgent";
        // If the oldest member is slow to hear of the sweep, two others may each supervise it, and start the same chain.
        var areAllNeighbours = Machines.Count <= 3;
        world.Witness.IsCalm = areAllNeighbours;
        var overtaken = AllJobs().ToHashSet();
        user.Give(world.Pick(Machines), user.Text(Urgent, User.Endless), priority: 10);
        AwaitQueueEverywhere(Urgent);
        world.RunUntil(() => !AllJobs().Any(overtaken.Contains), Promptly, () => "a job goes on though its sweep was overtaken");
        world.RunUntil(() => Processes.Any(process => process.JobsOf(Urgent) > 0), Promptly, () => "an urgent sweep has to wait");
        AwaitBusyWorkers(Urgent, areAllNeighbours ? Promptly : 310);

        world.RunFor(world.Timing.Flush.TotalSeconds);
        world.Pick(Machines).Process!.Order(new Cancel(Urgent));
        world.RunUntil(
            () => Processes.All(process => process.JobsOf(Urgent) == 0), NewsSeconds,
            () => "a cancelled sweep keeps its workers");
        AwaitBusyWorkers(world.MainName, patience: 310);
    }

    /// <summary>Its chains crash, on every machine or on all but one. It must fail in the first case, and only in that.</summary>
    private void SubmitDoomedSweep()
    {
        const string Doomed = "doomed";
        world.Witness.IsCalm = false;
        var able = Machines.FindAll(machine => machine.Workers > 0 && machine.MemoryBytes >= User.LargeLatticeBytes);
        var spared = world.Chance(0.5) ? world.Pick(able) : null;
        var crashes = 0;
        world.Crashes = (machine, sweep) => sweep == Doomed && machine != spared && ++crashes > 0;
        user.Give(world.Pick(Machines), user.Text(Doomed, bins: 2), priority: 10);
        AwaitQueueEverywhere(Doomed);

        var state = spared is null ? SweepState.Failed : SweepState.Complete;
        var mostCrashes = LocalJobs.MaxCrashes * Machines.Count * PlansOf(Doomed).Count;
        // While a chain crashes on one node, the next may take a job of five minutes from the main sweep.
        AwaitEnd(Doomed, state, patience: 100 + 300 * Machines.Count + 2 * mostCrashes, "a sweep whose chains crash");
        world.Witness.Require(crashes <= mostCrashes, "a chain that keeps crashing is not given up");
        if (spared is not null)
            return;

        world.Crashes = (_, _) => false;
        user.Give(world.Pick(Machines), user.Text(Doomed, bins: 2));
        AwaitEnd(Doomed, SweepState.Complete, patience: 400, "a sweep that is mended and submitted again");
    }

    private void SubmitHugeSweep()
    {
        const string Huge = "huge";
        world.Witness.IsCalm = false;
        user.Give(world.Pick(Machines), $"name = {Huge}, sizes = [8192], models = [{{ delta = 0.5pi }}]", priority: 10);
        AwaitQueueEverywhere(Huge);

        AwaitEnd(
            Huge, SweepState.Failed, (3 + Math.Sqrt(Machines.Count)) * world.Timeout + Promptly, "a sweep that fits no node");
        Machines[0].Process!.Order(new Remove(Huge));
        world.RunUntil(
            () => Processes.All(process => process.LifecycleOf(Huge) is null), NewsSeconds, () => "a removal has not spread");
    }

    private void AwaitEnd(string sweep, SweepState state, double patience, string what) => world.RunUntil(
        () => Processes.All(
            process => process.LifecycleOf(sweep) is { IsClosed: true } closed && closed.CurrentSummary?.State == state),
        patience, () => $"{what} is not {state} on every node");

    /// <summary>How long a change of the queue may take to cross the cluster.</summary>
    private double NewsSeconds => Promptly + 2 * Math.Sqrt(Machines.Count) * world.Tick;

    private void AwaitQueueEverywhere(string sweep) => world.RunUntil(
        () => Machines.TrueForAll(machine => machine.Disk.Queue!.Find(sweep) is not null), NewsSeconds,
        () => "a submission has not reached every node");
}

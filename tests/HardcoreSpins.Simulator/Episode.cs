namespace HardcoreSpins.Simulator;

/// <summary>What an episode went through.</summary>
/// <param name="HealingTimeouts">How long one cluster took to form after the last fault, in failure timeouts.</param>
/// <param name="Discarded">Chains whose wrong bins were found.</param>
/// <param name="Unnoticed">Chains with wrong bins that no second copy contradicted.</param>
internal sealed record Outcome(
    int Seed, int Nodes, Dictionary<string, long> Faults, long Events, double HealingTimeouts, int Discarded, int Unnoticed);

/// <summary>One cluster's life, all drawn from a seed: faults, healing, a spell of calm, and the end of its work.</summary>
internal sealed class Episode
{
    private readonly World _world;
    private readonly User _user;
    private readonly Mischief _mischief;

    private Episode(int seed, int mostNodes, TextWriter? trace)
    {
        var random = new Random(seed);
        var nodes = Math.Min(mostNodes, seed % 1000 == 0 ? 200 : seed % 200 == 0 ? random.Next(41, 120)
            : seed % 20 == 0 ? random.Next(9, 41) : random.Next(2, 9));
        // Small replies make every transfer take several, and a small budget leaves checkpoints behind.
        var timing = new Timing(TimeSpan.FromSeconds(random.Next(16) == 0 ? 20 : 4))
        {
            ReplyBytes = random.Next(2) == 0 ? 60 : 2000,
            RelayBytesPerSecond = random.Next(2) == 0 ? 2e4 : 3e5,
        };
        _world = new World(seed, timing, isPool: random.Next(3) == 0, trace);
        var hasSlowNodes = random.Next(4) == 0;
        for (var node = 0; node < nodes; node++)
            _world.Add(random.Next(node == 1 ? 1 : 0, nodes > 8 ? 2 : 3), hasSlowNodes && random.Next(2) == 0 ? 0.5 : 1);
        _user = new User(_world, replicas: Math.Max(1, _world.Machines.Sum(machine => machine.Workers) / 2 + random.Next(-1, 2)));
        _mischief = new Mischief(_world, _user);
    }

    private List<Machine> Machines => _world.Machines;

    private string MainName => _world.IsPool ? User.Main : "";

    /// <exception cref="SimulationException">A check has failed. The message says how to replay it.</exception>
    public static Outcome Run(int seed, int mostNodes = 200, TextWriter? trace = null)
    {
        try
        {
            return new Episode(seed, mostNodes, trace).Run(seed);
        }
        catch (Exception failure)
        {
            throw new SimulationException(
                $"seed {seed} {failure.Message}\nReplay it with: scripts/simulate.sh replay {seed} {mostNodes}", failure);
        }
    }

    private Outcome Run(int seed)
    {
        Machines[0].SweepFile = _user.Text(User.Main, User.Endless, rounds: _user.PickRounds());
        Machines.ForEach(machine => _world.After(_world.Between(0, 2), machine.Start));
        _world.RunFor(2);
        if (_world.IsPool)
            _user.Give(Machines[^1], Machines[0].SweepFile!);

        // Some episodes leave time to heal between faults, and in others they pile up.
        var pause = _world.Timeout * _world.Pick([0.2, 0.4, 0.8, 2]) / Machines.Count;
        for (var faults = _world.Random.Next(50, 300); _mischief.Counts.Values.Sum() < faults;)
        {
            _mischief.Strike();
            _world.RunFor(_world.Between(0, 2 * pause));
        }
        _world.RunFor(Math.Max(0, _mischief.OverAt - _world.Now) + _world.Tick);

        var healing = Heal();
        CheckCalm();
        var (discarded, unnoticed) = Finish();
        return new(seed, Machines.Count, _mischief.Counts, _world.Events, healing / _world.Timeout, discarded, unnoticed);
    }

    /// <summary>Restarts what has ended, and keeps the sweep endless, until one cluster has formed.</summary>
    private double Heal()
    {
        _world.Log("user", "HEALS");
        var endless = _user.Text(User.Main, User.Endless);
        var (wholeTicks, nextEdit) = (0, 0.0);
        // A pool would try its broken stores again only after ten minutes.
        foreach (var broken in Machines.Where(
            machine => machine.Process?.View.Slots.Any(slot => slot.Breakage is not null) == true))
            broken.Kill();
        return _world.RunUntil(() =>
        {
            Machines.ForEach(machine => machine.Start());
            var entry = Machines[0].Disk.Queue?.Find(MainName);
            var isEndless = entry is { IsCancelled: false, Priority: 9 } or { Name: "" } && entry.Record.Text == endless;
            if (!isEndless && _world.Now >= nextEdit)
            {
                _user.Give(Machines[0], endless, priority: 9);
                nextEdit = _world.Now + _world.Timeout;
            }
            wholeTicks = isEndless && _world.Now > _world.Network.LateUntil && IsWhole() ? wholeTicks + 1 : 0;
            return wholeTicks > _world.Timing.TimeoutTicks + _world.Timing.IdleTicks;
        }, 30 + 10 * _world.Timeout, () => $"the nodes have not formed one cluster: {Describe()}") - wholeTicks * _world.Tick;
    }

    private bool IsWhole() => Machines.TrueForAll(machine =>
        machine.Process is { Island: { } island, Identity.Greeting.Island: { } view } process
            && island.Members.Count == Machines.Count
        && island.GatheredAt == Machines[0].Disk.Queue!.Hash
        && view.Members.SequenceEqual(Machines[0].Process!.Identity.Greeting.Island!.Members)
        && process.Sweeps.ContainsKey(MainName)
        && !process.View.Slots.Any(slot => slot.Wanted.Name == MainName && slot.Sweep?.IsStopping != false));

    private void CheckCalm()
    {
        _world.Log("user", "CALM");
        _world.Witness.IsCalm = true;
        var chains = _world.Catalogue.PlansOf(Machines[0].Disk.Queue!.Find(MainName)!.Record).Count;
        var workers = Machines.Sum(machine => machine.Workers);
        _world.RunUntil(
            () => Machines.Sum(machine => machine.Process!.Sweeps[MainName].Jobs.Count) >= Math.Min(workers, chains),
            patience: 310, () => "workers are idle, or on a later sweep, while chains of the first wait");

        _world.RunFor(2 * _world.Timing.Flush.TotalSeconds);
        var running = (
            from machine in Machines
            let sweep = machine.Process!.Sweeps[MainName]
            from chain in sweep.Jobs.Keys
            select sweep.Store[chain]).ToList();
        bool IsBackedUp(ChainState state) =>
            Machines.Count(machine => !state.ResumesLaterThan(machine.Process!.Sweeps[MainName].Store[state.Chain]))
                >= Math.Min(3, Machines.Count);
        _world.RunUntil(
            () => running.TrueForAll(IsBackedUp),
            2 * _world.Timing.Flush.TotalSeconds + (_world.Timing.LargeCopyTicks + 4) * _world.Tick,
            () => $"the checkpoint of {Tracing.Describe(running.Find(state => !IsBackedUp(state)))} is not on two other nodes");
        _world.Witness.IsCalm = false;
    }

    /// <summary>Gives the sweep an end. Without any help, every node must then reach it with the same bins.</summary>
    private (int Discarded, int Unnoticed) Finish()
    {
        _world.Log("user", "FINISHES");
        var store = Machines[0].Process!.Sweeps[MainName].Store;
        var bins = 2
            + (int)_world.Catalogue.PlansOf(Machines[0].Disk.Queue!.Find(MainName)!.Record).Average(plan => store[plan.Id].Bins);
        var text = _user.Text(User.Main, bins, hasTargets: _world.Chance(0.5), _user.PickRounds());
        _user.Give(_world.Pick(Machines), text);
        // Only a chain's last announcement is not made good by a later one.
        if (_world.Chance(0.5))
        {
            var lossy = _world.Pick(Machines);
            lossy.Loss = 0.2;
            _world.After(_world.Between(0, 2 * _world.Timeout), () => lossy.Loss = 0);
        }
        _world.RunUntil(
            () => Machines.TrueForAll(machine => machine.Disk.Queue!.Find(MainName)!.Record.Text == text && (_world.IsPool
                ? machine.Process!.Sweeps.Count == 0
                    && machine.Process.View.Slots.All(slot => slot.IsOver || slot.Wanted.IsCancelled)
                : machine.Process is null)),
            600 + 30 * bins, () => $"the work has not ended: {Describe()}");

        var queue = Machines[0].Disk.Queue!;
        foreach (var machine in Machines)
        {
            _world.Witness.Require(machine.Disk.Queue!.Hash == queue.Hash, "the nodes end with different queues");
            _world.Witness.Require(
                _world.IsPool || machine.LastExit is { IsComplete: true, Cause: null }, $"{machine.Name} has failed");
        }
        _user.CheckPromises(queue);
        var ends = queue.Entries.Where(entry => !entry.IsCancelled)
            .SelectMany(entry => _world.Catalogue.PlansOf(entry.Record).Concat(SoughtPlans(entry))
                .Select(plan => CheckChain(entry.Name, plan))).ToList();
        return (ends.Count(end => end.Generation > 0), ends.Count(end => end.IsWrong));
    }

    /// <summary>Every disk alone must lead a search to its end, and all of them to the same points and lengths.</summary>
    private IEnumerable<ChainPlan> SoughtPlans(QueueEntry entry)
    {
        if (Catalogue.Parse(entry.Record.Text).Searches is not [var search])
            return [];
        var ends = Machines.ConvertAll(
            machine => MockSearch.Follower(new ChainStore(machine.Disk.Runs[entry.Name]), search).CatchUp().Search);
        _world.Witness.Require(ends.TrueForAll(end => end.Trail.Ending is not null), "a node ends before its search has");
        _world.Witness.Require(ends.TrueForAll(end => end.Points.SequenceEqual(ends[0].Points)), "searches end differently");
        return
            from point in ends[0].Points
            from replica in Enumerable.Range(0, point.Replicas)
            select new ChainPlan(0, point.ChainOf(replica), entry.Record.Seed, point, default);
    }

    private (int Generation, bool IsWrong) CheckChain(string sweep, ChainPlan plan)
    {
        var needed = plan.Point.TargetErrors.Count > 0 ? Catalogue.StoppingBin(plan.Point) : plan.Point.Bins;
        var truth = _world.Catalogue[sweep, plan.Id];
        var copies = Machines.ConvertAll(machine =>
        {
            var (state, bins) = machine.Disk.Runs[sweep].Witnessed.Values.FirstOrDefault(chain => chain.State.Chain == plan.Id);
            _world.Witness.Require(state?.Bins >= needed, $"{machine.Name} ends without all bins of {plan.Id} in '{sweep}'");
            return (State: state!, Digest: bins.DigestBefore(needed));
        });
        // Another sweep may have been finished on both sides of a partition, and finished copies are not compared.
        _world.Witness.Require(
            sweep != MainName || copies.DistinctBy(copy => copy.Digest).Count() == 1,
            $"the nodes end with different bins of {plan.Id}");
        // Any one directory must be able to extend the run without repeating it.
        var saved = copies.DistinctBy(copy => Math.Min(needed, copy.State.Checkpoint?.NextBin ?? 0));
        _world.Witness.Require(sweep != MainName || saved.Count() == 1, $"a node ends without the last checkpoint of {plan.Id}");
        return (copies[0].State.Generation, copies.Exists(copy => copy.Digest != truth.DigestBefore(needed)));
    }

    private string Describe() => string.Join("; ", Machines.Take(12).Select(machine => machine.Process is { } process
        ? $"{machine.Name} sees {process.Identity.Greeting.Island?.Members.Length} with queue "
            + $"{machine.Disk.Queue?.Hash % 1000} "
            + $"and runs {process.Running} of [{string.Join(", ", process.Sweeps.Keys)}]"
        : $"{machine.Name} has ended"));
}

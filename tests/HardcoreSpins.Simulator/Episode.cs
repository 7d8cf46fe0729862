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
    private const int MostNodesWithLongQueue = 20;
    private const long AmpleMemory = 100 << 20;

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
        var isMemoryTight = random.Next(3) == 0;
        foreach (var machine in Machines)
            machine.MemoryBytes = isMemoryTight ? TightMemory(machine, random) : AmpleMemory;
        _user = new User(_world, replicas: Math.Max(1, _world.Machines.Sum(machine => machine.Workers) / 2 + random.Next(-1, 2)));
        _mischief = new Mischief(_world, _user);
    }

    private List<Machine> Machines => _world.Machines;

    private string MainName => _world.MainName;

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

    /// <summary>Just enough for all its workers, for one large lattice, or for none. One node can always run any chain.</summary>
    private static long TightMemory(Machine machine, Random random)
    {
        int[] largeLattices = machine.Number == 1 ? [machine.Workers, 1] : [machine.Workers, machine.Workers, 1, 0];
        return (long)((largeLattices[random.Next(largeLattices.Length)] + 0.5) * User.LargeLatticeBytes);
    }

    private Outcome Run(int seed)
    {
        Machines[0].SweepFile = _user.Text(User.Main, User.Endless, rounds: _user.PickRounds());
        Machines.ForEach(machine => _world.After(_world.Between(0, 2), machine.Start));
        _world.RunFor(2);
        if (_world.IsPool)
            _user.Give(Machines[^1], Machines[0].SweepFile!);
        if (_world.IsPool && Machines.Count <= MostNodesWithLongQueue && _world.Chance(0.2))
            _user.SubmitMany(Machines[0]);

        // Some episodes leave time to heal between faults, and in others they pile up.
        var pause = _world.Timeout * _world.Pick([0.2, 0.4, 0.8, 2]) / Machines.Count;
        for (var faults = _world.Random.Next(50, 300); _mischief.Counts.Values.Sum() < faults;)
        {
            _mischief.Strike();
            _world.RunFor(_world.Between(0, 2 * pause));
        }
        _world.RunFor(Math.Max(0, _mischief.OverAt - _world.Now) + _world.Tick);

        var healing = Heal();
        new Calm(_world, _user).Check();
        if (!IsWhole() || Machines.Exists(HasFailedSweep))
            Heal();
        var (discarded, unnoticed) = Finish();
        return new(seed, Machines.Count, _mischief.Counts, _world.Events, healing / _world.Timeout, discarded, unnoticed);
    }

    /// <summary>Restarts what has ended, and keeps the sweep endless, until one cluster has formed.</summary>
    private double Heal()
    {
        _world.Log("user", "HEALS");
        var endless = _user.Text(User.Main, User.Endless);
        var (wholeTicks, nextEdit) = (0, 0.0);
        return _world.RunUntil(() =>
        {
            // A pool would try a broken store again only after ten minutes, and a sweep that lacked memory only when restarted.
            foreach (var machine in Machines.Where(HasFailedSweep))
                machine.Kill();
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

    private static bool HasFailedSweep(Machine machine) => machine.Process?.View.Sweeps.Any(
        sweep => sweep.Breakage is not null || sweep.CurrentSummary?.State == SweepState.Failed) == true;

    private bool IsWhole() => Machines.TrueForAll(machine =>
        machine.Process is { Island: { } island, Identity.Greeting.Island: { } view } process
            && island.Members.Count == Machines.Count
        && island.GatheredAt == Machines[0].Disk.Queue!.Hash
        && view.Members.SequenceEqual(Machines[0].Process!.Identity.Greeting.Island!.Members)
        && process.Sweeps.ContainsKey(MainName)
        && process.LifecycleOf(MainName)?.Sweep?.MustClose == false);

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
                    && machine.Process.View.Sweeps.All(sweep => sweep.IsComplete || sweep.Wanted.IsCancelled)
                : machine.Process is null)),
            600 + 30 * bins, () => $"the work has not ended: {Describe()}");

        if (_world.IsPool)
            AwaitIdlePool();

        var queue = Machines[0].Disk.Queue!;
        foreach (var machine in Machines)
        {
            _world.Witness.Require(machine.Disk.Queue!.Hash == queue.Hash, "the nodes end with different queues");
            _world.Witness.Require(
                _world.IsPool || machine.LastExit is { IsComplete: true, Cause: null }, $"{machine.Name} has failed");
        }
        _world.QueueWitness.CheckPromises(queue);
        var ends = queue.Entries.Where(entry => !entry.IsCancelled)
            .SelectMany(entry => _world.Catalogue.PlansOf(entry.Record).Concat(SoughtPlans(entry))
                .Select(plan => CheckChain(entry.Name, plan))).ToList();
        return (ends.Count(end => end.Generation > 0), ends.Count(end => end.IsWrong));
    }

    /// <summary>All nodes come to hold the same work, also of cancelled sweeps and none of removed ones, and then rest.</summary>
    private void AwaitIdlePool()
    {
        var names = Machines[0].Disk.Queue!.Entries.Select(entry => entry.Name).ToList();
        bool IsAtRest(Machine machine) => machine.Process!.Sweeps.Count == 0
            && machine.Process.View.Sweeps.All(sweep => sweep.IsComplete || sweep.Wanted.IsCancelled);
        _world.RunUntil(
            () => Machines.TrueForAll(IsAtRest) && names.TrueForAll(name => Copies.AreAlike(Machines, name)),
            patience: 300 + 20 * _world.Timeout, () => $"the nodes' copies have not become alike: {Describe()}");
        foreach (var machine in Machines)
            _world.Witness.Require(machine.Disk.Runs.Keys.All(names.Contains), $"{machine.Name} keeps a removed sweep's data");
        if (!_world.Chance(0.2))
            return;

        // Inventories that were sent before the last exchange may cause one more.
        _world.RunFor(3 * _world.Timeout);
        var openings = Machines.Sum(machine => machine.Process!.Openings);
        _world.RunFor(2 * _world.Timeout);
        _world.Witness.Require(
            openings == Machines.Sum(machine => machine.Process!.Openings), "an idle pool keeps opening sweeps");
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
        var needed = Catalogue.BinsNeeded(plan.Point);
        var truth = _world.Catalogue[sweep, plan.Id];
        var copies = Machines.ConvertAll(machine =>
        {
            var (state, bins) = machine.Disk.Runs[sweep].Witnessed.Values.FirstOrDefault(chain => chain.State.Chain == plan.Id);
            _world.Witness.Require(state?.Bins >= needed, $"{machine.Name} ends without all bins of {plan.Id} in '{sweep}'");
            return (State: state!, Digest: bins.DigestBefore(needed));
        });
        _world.Witness.Require(
            copies.DistinctBy(copy => copy.Digest).Count() == 1, $"the nodes end with different bins of {plan.Id}");
        // Any one directory must be able to extend the run without repeating it.
        var saved = copies.DistinctBy(copy => Math.Min(needed, copy.State.Checkpoint?.NextBin ?? 0));
        _world.Witness.Require(saved.Count() == 1, $"a node ends without the last checkpoint of {plan.Id}");
        return (copies[0].State.Generation, copies.Exists(copy => copy.Digest != truth.DigestBefore(needed)));
    }

    private string Describe() => string.Join("; ", Machines.Take(12).Select(machine => machine.Process is { } process
        ? $"{machine.Name} sees {process.Identity.Greeting.Island?.Members.Length} with queue "
            + $"{machine.Disk.Queue?.Hash % 1000} "
            + $"and runs {process.Running} of [{string.Join(", ", process.Sweeps.Keys)}]"
        : $"{machine.Name} has ended"));
}

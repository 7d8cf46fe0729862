namespace HardcoreSpins.Simulator;

/// <summary>The faults, and what users do meanwhile. Each ends by itself, and most strike before the last has healed.</summary>
internal sealed class Mischief
{
    private readonly World _world;
    private readonly (string Name, Action<Machine> Strike)[] _kinds;
    private readonly HashSet<NodeProcess> _crashed = [];

    public Mischief(World world, User user)
    {
        _world = world;
        (string Name, int Weight, Action<Machine> Strike)[] kinds =
        [
            ("kill", 4, Kill), ("power cut", 2, CutPower),
            ("freeze", 2, victim => victim.Process?.Freeze(Duration(), isAsleep: false)),
            ("sleep", 2, victim => victim.Process?.Freeze(Duration(), isAsleep: true)),
            ("partition", 3, victim => Cut(victim, isOneWay: false)),
            ("one-way partition", 2, victim => Cut(victim, isOneWay: true)),
            ("broken link", 2, BreakLink), ("delay and loss", 4, Disturb),
            ("clock jump", 1, victim => victim.ClockError = world.Between(-1e6, 1e6)), ("full disk", 2, FillDisk),
            ("lost disk", 1, LoseDisk), ("wrong bins", 1, Spoil), ("crashed chain", 1, Crash), ("edit", 2, user.Edit),
            ("stop", 1, Stop), ("pause", 1, victim => user.Pause(victim, Duration())),
            ("workers", 1, victim => user.ChangeWorkers(victim, Duration())), ("forget", 1, user.Forget),
            ("submit", world.IsPool ? 2 : 0, user.Submit), ("cancel", world.IsPool ? 1 : 0, user.Cancel),
            ("remove", world.IsPool ? 1 : 0, user.Remove), ("priority", world.IsPool ? 1 : 0, user.SetPriority),
            ("memory pressure", 1, PressMemory), ("end of hours", 1, EndHours),
        ];
        _kinds = [.. kinds.SelectMany(kind => Enumerable.Repeat((kind.Name, kind.Strike), kind.Weight))];
    }

    public Dictionary<string, long> Counts { get; } = [];

    /// <summary>When the last fault so far will be over.</summary>
    public double OverAt { get; private set; }

    public void Strike()
    {
        var (kind, victim) = (_world.Pick(_kinds), _world.Pick(_world.Machines));
        // Most faults need a process, and one that strikes nothing does not count.
        if (victim.Process is null)
        {
            victim.Start();
            return;
        }
        _world.Log(victim.Name, $"FAULT {kind.Name}");
        Counts[kind.Name] = Counts.GetValueOrDefault(kind.Name) + 1;
        kind.Strike(victim);
    }

    private double Duration()
    {
        var seconds = _world.Timeout * (_world.Chance(0.1) ? _world.Between(2, 6) : _world.Between(0.05, 2));
        OverAt = Math.Max(OverAt, _world.Now + seconds);
        return seconds;
    }

    /// <summary>The victim and some others, now and then many.</summary>
    private HashSet<Machine> Around(Machine victim)
    {
        var share = _world.Chance(Math.Min(0.5, 3.0 / _world.Machines.Count)) ? _world.Random.NextDouble() : 0;
        return [victim, .. _world.Machines.Where(_ => share > 0 && _world.Chance(share))];
    }

    private void Kill(Machine victim)
    {
        victim.Kill();
        _world.After(Duration(), victim.Start);
    }

    private void CutPower(Machine victim)
    {
        foreach (var machine in Around(victim))
        {
            Kill(machine);
            machine.IsPowered = false;
        }
    }

    private void Stop(Machine victim)
    {
        victim.Process!.Order(new Control(ControlKind.Stop));
        _world.After(Duration(), victim.Start);
    }

    private void Cut(Machine victim, bool isOneWay)
    {
        var side = Around(victim);
        var isInside = _world.Machines.ConvertAll(side.Contains);
        var deafSide = _world.Chance(0.5);
        CutFor((from, to) => isInside[from.Number] != isInside[to.Number] && (!isOneWay || isInside[to.Number] == deafSide));
    }

    private void BreakLink(Machine victim)
    {
        var other = _world.Pick(_world.Machines.FindAll(machine => machine != victim));
        CutFor((from, to) => (from == victim && to == other) || (from == other && to == victim));
    }

    private void CutFor(Func<Machine, Machine, bool> cut)
    {
        _world.Network.Cuts.Add(cut);
        _world.After(Duration(), () => _world.Network.Cuts.Remove(cut));
    }

    private void Disturb(Machine victim)
    {
        (victim.Loss, victim.Lag) = (_world.Between(0, 0.4), _world.Tick * _world.Between(0, _world.Chance(0.3) ? 6 : 1));
        _world.After(Duration(), () => (victim.Loss, victim.Lag) = (0, 0));
    }

    private void FillDisk(Machine victim)
    {
        var disk = victim.Disk;
        disk.IsFull = true;
        _world.After(Duration(), () =>
        {
            disk.IsFull = false;
            victim.Start();
        });
    }

    private void LoseDisk(Machine victim)
    {
        Kill(victim);
        victim.Disk = new Disk();
        _world.QueueWitness.LostDisk(victim);
    }

    private void PressMemory(Machine victim)
    {
        victim.IsShortOfMemory = true;
        _world.After(Duration(), () => victim.IsShortOfMemory = false);
    }

    private void EndHours(Machine victim)
    {
        victim.IsWorkingTime = false;
        _world.After(Duration(), () => victim.IsWorkingTime = true);
    }

    private void Spoil(Machine victim)
    {
        victim.IsFaulty = true;
        _world.After(Duration(), () => victim.IsFaulty = false);
    }

    // Once a process, since a chain that keeps crashing is given up.
    private void Crash(Machine victim)
    {
        if (_crashed.Add(victim.Process!))
            victim.Process!.Sweeps.Values.SelectMany(sweep => sweep.Jobs.Values).FirstOrDefault()?.WillCrash = true;
    }
}

namespace HardcoreSpins.Simulator;

/// <summary>Edits, submits and controls, and remembers what the nodes have promised.</summary>
/// <param name="replicas">Enough to give every worker a chain.</param>
internal sealed class User(World world, int replicas)
{
    public const string Main = "main";
    public const int Endless = 100_000;

    private const string WithTarget =
        "models += { delta = 0.4pi, sizes = [24], bin-size = 100000, replicas = 2, target-error { chi = 1% } }";

    private static readonly string[] Names = [Main, "second", "third"];
    private readonly List<(Machine Machine, string Name, Submission Submission)> _accepted = [];
    private readonly HashSet<(string Name, long At)> _cancelled = [];

    /// <summary>A bin takes about a second. The larger lattice has a checkpoint of several parts.</summary>
    public string Text(string name, int bins, bool hasTargets = false, int rounds = 0) => FormattableString.Invariant($$"""
        name = {{name}}, bins = {{bins}}, replicas = {{(name == Main ? replicas : 1 + replicas / 4)}}, thermalization = 2000
        models = [{ delta = 0.5pi, sizes = [16], bin-size = 600000 }, { delta = 0.5pi, sizes = [200], bin-size = 8000 }]
        {{(hasTargets ? WithTarget : "")}}
        {{(rounds > 0 ? MockSearch.Model(rounds) : "")}}
        """);

    /// <summary>How many rounds a search has in the next edition of the main sweep. At 0 there is none.</summary>
    public int PickRounds() => world.Pick([0, 0, 0, 3, 6, 12]);

    public void Edit(Machine machine) => Give(
        machine, Text(Main, world.Pick([20, 60, 200, Endless, Endless, Endless]), hasTargets: world.Chance(0.5), PickRounds()));

    public void Submit(Machine machine) =>
        Give(machine, Text(world.Pick(Names[1..]), world.Pick([3, 6, 12])), world.Pick<int?>([null, -1, 0, 1]));

    public void Give(Machine machine, string text, int? priority = null)
    {
        var sweep = Catalogue.Parse(text);
        var name = world.IsPool ? sweep.Name : "";
        var record = Catalogue.Edit(text, machine.Disk.Queue?.Find(name)?.Record, machine.WallClock);
        machine.Process?.Order(new Submit(record, priority, machine.WallClock, sweep.TotalBins), refusal =>
        {
            if (refusal is null && world.IsPool)
                _accepted.Add((machine, name, machine.Disk.Queue!.Find(name)!.Submissions[^1]));
        });
    }

    public void Cancel(Machine machine)
    {
        var (name, process) = (world.Pick(Names), machine.Process!);
        process.After(0, () =>
        {
            process.Order(new Cancel(name));
            process.After(
                0, () => _cancelled.UnionWith(machine.Disk.Queue!.Find(name)?.Submissions.Select(one => (name, one.At)) ?? []));
        });
    }

    public void Pause(Machine machine, double seconds)
    {
        var process = machine.Process!;
        process.Order(new Control(ControlKind.Pause),
            _ => world.Witness.Require(process.Running == 0 || !process.IsPaused, "a node says it is paused while it computes"));
        process.After(seconds, () => process.Order(new Control(ControlKind.Resume)));
    }

    public void ChangeWorkers(Machine machine, double seconds)
    {
        var (process, workers) = (machine.Process!, world.Random.Next(4));
        process.Order(new Control(ControlKind.Workers, workers));
        process.After(seconds, () => process.Order(new Control(ControlKind.Workers, machine.Workers)));
    }

    /// <summary>Retires a machine that is down, though it will come back.</summary>
    public void Forget(Machine machine)
    {
        if (world.Machines.Find(other => other.Process is null && other.Number > 0) is { } down)
            machine.Process!.Order(new Retire(down.Name));
    }

    public void LostDisk(Machine machine) => _accepted.RemoveAll(promise => promise.Machine == machine);

    /// <summary>Every submission that was accepted stands, unless a cancellation had seen it.</summary>
    public void CheckPromises(SweepQueue queue)
    {
        foreach (var (_, name, accepted) in _accepted)
        {
            var kept =
                queue.Find(name)?.Submissions.FirstOrDefault(one => one == accepted with { IsCancelled = one.IsCancelled });
            world.Witness.Require(kept is not null, $"a submission of '{name}' was lost");
            world.Witness.Require(!kept!.IsCancelled || _cancelled.Contains((name, kept.At)), $"'{name}' was cancelled unseen");
        }
    }
}

namespace HardcoreSpins.Simulator;

/// <summary>Edits, submits and controls.</summary>
/// <param name="replicas">Enough to give every worker a chain.</param>
internal sealed class User(World world, int replicas)
{
    public const string Main = "main";
    public const int Endless = 100_000;

    private const string WithTarget =
        "models += { delta = 0.4pi, sizes = [24], bin-size = 100000, replicas = 2, target-error { chi = 1% } }";

    private static readonly string[] Names = [Main, "second", "third"];

    /// <summary>What the larger of the two lattices in every sweep takes.</summary>
    public static long LargeLatticeBytes { get; } = ChainCost.Of(
        Catalogue.Parse("sizes = [200], models = [{ delta = 0.5pi }]").Points[0].Point,
        Catalogue.Parse("sizes = [200], models = [{ delta = 0.5pi }]").Points[0].Schedule).MemoryBytes;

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

    public void Submit(Machine machine) => Give(
        machine, Text(world.Pick(Names[1..]), world.Pick([3, 6, 12]), hasTargets: world.Chance(0.1)),
        world.Pick<int?>([null, -1, 0, 1]));

    /// <summary>More sweeps than a node may have open, each of one short chain.</summary>
    public void SubmitMany(Machine machine)
    {
        for (var number = 0; number < 2 * WorkerSharing.MostPassedOver; number++)
        {
            var text = FormattableString.Invariant(
                $"name = small{number}, bins = 2, models = [{{ delta = 0.5pi, sizes = [200], bin-size = 4000 }}]");
            Give(machine, text, world.Pick<int?>([-1, 0, 1]));
        }
    }

    public void Give(Machine machine, string text, int? priority = null)
    {
        var sweep = Catalogue.Parse(text);
        var old = machine.Disk.Queue?.Find(world.IsPool ? sweep.Name : QueueEntry.PlainRunName);
        var record = Catalogue.Edit(text, old?.Record, machine.WallClock);
        machine.Process?.Order(
            new Submit(record, priority, machine.WallClock, sweep.TotalBins) { CheckedAgainst = old?.Edition });
    }

    public void Cancel(Machine machine) => machine.Process!.Order(new Cancel(PickName(machine)));

    /// <summary>The node refuses a sweep that still needs work, so this mostly cancels it first.</summary>
    public void Remove(Machine machine)
    {
        var name = PickName(machine);
        if (world.Chance(0.5))
            machine.Process!.Order(new Cancel(name));
        machine.Process!.Order(new Remove(name));
    }

    public void SetPriority(Machine machine) =>
        machine.Process!.Order(new SetPriority(PickName(machine), world.Random.Next(-2, 3), machine.WallClock));

    public void Pause(Machine machine, double seconds)
    {
        var process = machine.Process!;
        if (world.Chance(0.5))
        {
            process.Order(new Control(ControlKind.Pause, For: TimeSpan.FromSeconds(seconds)));
            return;
        }
        process.Order(new Control(ControlKind.Pause));
        process.After(seconds, () => process.Order(new Control(ControlKind.Resume)));
    }

    public void ChangeWorkers(Machine machine, double seconds)
    {
        var process = machine.Process!;
        process.Order(new Control(ControlKind.Workers, world.Random.Next(4)));
        process.After(seconds, () => process.Order(new Control(ControlKind.Workers, machine.Workers)));
    }

    /// <summary>Retires a machine that is down, though it will come back.</summary>
    public void Forget(Machine machine)
    {
        if (world.Machines.Find(other => other.Process is null && other.Number > 0) is { } down)
            machine.Process!.Order(new Retire(down.Name));
    }

    private string PickName(Machine machine) =>
        machine.Disk.Queue?.Entries is [_, ..] entries && world.Chance(0.5) ? world.Pick(entries).Name : world.Pick(Names);
}

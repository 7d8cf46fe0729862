namespace HardcoreSpins.Simulator;

/// <summary>A whole cluster with the default timings and no workers, for trying one chosen fault on its membership.</summary>
internal sealed class IdleCluster
{
    public IdleCluster(int nodes, int seed)
    {
        World = new World(seed, new Timing(ClusterOptions.DefaultFailureTimeout), isPool: false);
        for (var node = 0; node < nodes; node++)
            World.After(World.Between(0, 2), World.Add(workers: 0, speed: 1).Start);
        World.Machines[0].SweepFile = "sizes = [8], models = [{ delta = 0.5pi }]";
        TimeoutsUntilIslandsAre(World.Machines);
        World.RunFor(World.Timeout * World.Between(1, 2));
    }

    public World World { get; }

    /// <summary>The present life of each machine. It is another once the machine has had to rejoin.</summary>
    public static Life?[] LivesOf(IEnumerable<Machine> machines) => [.. machines.Select(machine => machine.Process?.Life)];

    public static void CutPower(IEnumerable<Machine> machines)
    {
        foreach (var machine in machines)
        {
            machine.Kill();
            machine.IsPowered = false;
        }
    }

    /// <summary>Runs until every machine of each group works with that group and nobody else.</summary>
    public double TimeoutsUntilIslandsAre(params IReadOnlyList<Machine>[] groups)
    {
        var seconds = World.RunUntil(() => groups.All(IsIsland), 20 * World.Timeout, () => "the islands have not formed");
        return seconds / World.Timeout;
    }

    private static bool IsIsland(IReadOnlyList<Machine> group)
    {
        var names = group.Select(machine => machine.Name).ToHashSet();
        return group.All(machine => machine.Process?.Island is { } island && names.SetEquals(island.Members));
    }
}

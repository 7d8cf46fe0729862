namespace HardcoreSpins.Simulator;

/// <summary>What the machines' disks hold of a sweep.</summary>
internal static class Copies
{
    /// <summary>The chains that have any work.</summary>
    public static IEnumerable<ChainState> On(Machine machine, string sweep) =>
        (machine.Disk.Runs.GetValueOrDefault(sweep)?.ReadChains().Rows ?? [])
        .Select(row => row.State)
        .Where(state => state != ChainState.Empty(state.Chain));

    public static bool AreAlike(List<Machine> machines, string sweep)
    {
        var first = On(machines[0], sweep).ToHashSet();
        return machines.TrueForAll(machine => first.SetEquals(On(machine, sweep)));
    }

    /// <summary>Whether a disk holds all the bins of a sweep's listed points.</summary>
    public static bool AreComplete(World world, Machine machine, QueueEntry entry)
    {
        var bins = On(machine, entry.Name).ToDictionary(state => state.Chain, state => state.Bins);
        return world.Catalogue.PlansOf(entry.Record)
            .TrueForAll(plan => bins.GetValueOrDefault(plan.Id) >= Catalogue.BinsNeeded(plan.Point));
    }
}

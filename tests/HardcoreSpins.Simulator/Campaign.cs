namespace HardcoreSpins.Simulator;

/// <summary>Episodes with consecutive seeds.</summary>
internal sealed record Campaign(List<Outcome> Episodes)
{
    public Dictionary<string, long> Faults => Episodes.SelectMany(episode => episode.Faults)
        .GroupBy(kind => kind.Key, kind => kind.Value).ToDictionary(kind => kind.Key, kind => kind.Sum());

    public static Campaign Run(long faults, int afterSeed, int mostNodes)
    {
        var episodes = new List<Outcome>();
        for (long done = 0; done < faults; done += episodes[^1].Faults.Values.Sum())
            episodes.Add(Episode.Run(afterSeed + episodes.Count + 1, mostNodes));
        return new Campaign(episodes);
    }

    /// <summary>Goes on after a failure, and prints a line for each. Returns their number.</summary>
    public static int ListFailures(int firstSeed, int lastSeed, int mostNodes, TextWriter output)
    {
        var failures = 0;
        var passed = new List<Outcome>();
        for (var seed = firstSeed; seed <= lastSeed; seed++)
        {
            try
            {
                passed.Add(Episode.Run(seed, mostNodes));
            }
            catch (SimulationException failure)
            {
                failures++;
                output.WriteLine(failure.Message.Split('\n')[0]);
            }
        }
        if (failures == 0 && passed.Count > 0)
            output.WriteLine(new Campaign(passed));
        return failures;
    }

    public override string ToString() => string.Join('\n',
        $"PASSED: {Faults.Values.Sum():N0} faults in {Episodes.Count:N0} clusters of {Episodes.Min(one => one.Nodes)} to "
            + $"{Episodes.Max(one => one.Nodes)} nodes, with {Episodes.Sum(one => one.Events):N0} events.",
        string.Join(", ", Faults.OrderByDescending(kind => kind.Value).Select(kind => $"{kind.Key} {kind.Value:N0}")),
        $"One cluster formed at most {Episodes.Max(one => one.HealingTimeouts):0.0} timeouts after the last fault "
            + $"(seed {Episodes.MaxBy(one => one.HealingTimeouts)!.Seed}).",
        $"Wrong bins were found in {Episodes.Sum(one => one.Discarded):N0} chains, "
            + $"and met no second copy in {Episodes.Sum(one => one.Unnoticed):N0}.");
}

namespace HardcoreSpins.Actors;

/// <summary>Chooses the next chain for a free worker.</summary>
internal static class Placement
{
    /// <summary>Speeds are measured on different points, so a smaller ratio means little.</summary>
    public const double ClearlyFaster = 1.5;

    public static ChainProgress? Choose(Backlog backlog, IReadOnlyCollection<KnownNode> nodes, KnownNode node, long freeBytes)
    {
        if (Critical(backlog, nodes) is { } critical && Fits(critical))
            return critical;
        return backlog.Waiting.FirstOrDefault(Fits)
            ?? Stragglers(backlog, nodes, node).Where(Fits).MaxBy(chain => chain.RemainingSeconds);

        // Free memory is a rough figure, so it never leaves a node wholly idle.
        bool Fits(ChainProgress chain) =>
            node.Objection(chain.Plan) is null && (node.Leases.Count == 0 || chain.Plan.Cost.MemoryBytes <= freeBytes);
    }

    /// <summary>
    /// A chain so long that the sweep ends later for every moment that it waits. One worker stays free for previews.
    /// </summary>
    private static ChainProgress? Critical(Backlog backlog, IReadOnlyCollection<KnownNode> nodes)
    {
        var workers = nodes.Sum(node => node.ActiveWorkers);
        if (workers < 2 || backlog.Longest is not { } longest || !IsCritical(longest))
            return null;
        var running = nodes.SelectMany(node => node.Leases).Select(backlog.Find).OfType<ChainProgress>().Count(IsCritical);
        return running < workers - 1 || !backlog.Waiting.First().NeedsPreview ? longest : null;

        bool IsCritical(ChainProgress chain) => chain.RemainingSeconds >= 0.75 * backlog.RemainingSeconds / workers;
    }

    /// <summary>
    /// Chains that one slower or silent node is running. A worker with nothing else to do races it for the same bins.
    /// </summary>
    private static IEnumerable<ChainProgress> Stragglers(Backlog backlog, IReadOnlyCollection<KnownNode> nodes, KnownNode idle) =>
        nodes.Where(node => node != idle && (node.IsSilent || (idle.Report.Speed ?? 1) > ClearlyFaster * node.Report.Speed))
            .SelectMany(node => node.Leases)
            .Select(backlog.Find)
            .OfType<ChainProgress>()
            .Where(chain => chain is { NeedsWork: true, Leases: 1 });
}

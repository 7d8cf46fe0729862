namespace HardcoreSpins.Actors;

/// <summary>Chooses the next chain for a free worker.</summary>
/// <param name="workers">Of all nodes together.</param>
internal sealed class Placement(Backlog backlog, WaitingLine waiting, IReadOnlyCollection<KnownNode> nodes, int workers)
{
    /// <summary>Speeds are measured on different points, so a smaller ratio means little.</summary>
    public const double ClearlyFaster = 1.5;

    public double SecondsPerWorker => backlog.RemainingSeconds / Math.Max(1, workers);

    public ChainProgress? Choose(KnownNode node, long freeBytes)
    {
        if (Critical() is { } critical && Fits(critical))
            return critical;
        return waiting.InTurn.FirstOrDefault(Fits) ?? Stragglers(node).Where(Fits).MaxBy(chain => chain.RemainingSeconds);

        // Free memory is a rough figure, so it never leaves a node wholly idle.
        bool Fits(ChainProgress chain) => node.CanRun(chain.Plan) && (chain.Plan.Cost.MemoryBytes <= freeBytes
            || (node.Leases.Count == 0 && node.Report.Capacity.Free == node.Report.Capacity.Workers));
    }

    /// <summary>
    /// A chain so long that the sweep ends later for every moment that it waits. One worker stays free for previews.
    /// </summary>
    private ChainProgress? Critical()
    {
        if (workers < 2 || waiting.Longest is not { } longest || !IsCritical(longest))
            return null;
        return !waiting.InTurn.First().NeedsPreview || Leased(nodes).Count(IsCritical) < workers - 1 ? longest : null;

        bool IsCritical(ChainProgress chain) => chain.RemainingSeconds >= 0.75 * SecondsPerWorker;
    }

    /// <summary>
    /// Chains that one slower or silent node is running. A worker with nothing else to do races it for the same bins.
    /// </summary>
    private IEnumerable<ChainProgress> Stragglers(KnownNode idle) =>
        Leased(nodes.Where(node => node != idle && (node.IsSilent || idle.Speed > ClearlyFaster * node.Report.Capacity.Speed)))
            .Where(chain => chain is { NeedsWork: true, Leases: 1 });

    private IEnumerable<ChainProgress> Leased(IEnumerable<KnownNode> holders) =>
        holders.SelectMany(node => node.Leases).Select(backlog.Find).OfType<ChainProgress>();
}

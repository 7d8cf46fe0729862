namespace HardcoreSpins.Actors;

/// <summary>
/// Chooses the next chain for a free worker: first one that would hold up the end of the sweep, then the next in the waiting
/// line, and last one that a slow or silent node is running.
/// </summary>
/// <param name="workers">Of all nodes together.</param>
internal sealed class Placement(Backlog backlog, WaitingLine waiting, IReadOnlyCollection<KnownNode> nodes, int workers)
{
    /// <summary>Speeds are measured on different points, so a smaller ratio means little.</summary>
    public const double ClearlyFaster = 1.5;

    // A chain is critical if it alone needs this share of the time that the sweep has left.
    private const double CriticalShare = 0.75;

    public double SecondsPerWorker => backlog.RemainingSeconds / Math.Max(1, workers);

    /// <param name="freeBytes">The memory that the node has left, after the jobs that it has just been granted.</param>
    public ChainProgress? Choose(KnownNode node, long freeBytes)
    {
        // Free memory is a rough figure, so it never leaves a node wholly idle.
        var isIdle = node.Leases.Count == 0 && node.Report.Capacity.Free == node.Report.Capacity.Workers;
        bool Fits(ChainProgress chain) => node.CanRun(chain.Plan) && (isIdle || chain.Plan.Cost.MemoryBytes <= freeBytes);

        if (WaitingCriticalChain() is { } critical && Fits(critical))
            return critical;
        if (waiting.InTurn.FirstOrDefault(Fits) is { } next)
            return next;
        return Stragglers(node).Where(Fits).MaxBy(chain => chain.RemainingSeconds);
    }

    /// <summary>A chain so long that the sweep ends later for every moment that it waits.</summary>
    private ChainProgress? WaitingCriticalChain()
    {
        if (workers < 2 || waiting.Longest is not { } longest || !IsCritical(longest))
            return null;
        // While previews wait, one worker is kept for them.
        var isPreviewWaiting = waiting.InTurn.First().NeedsPreview;
        if (isPreviewWaiting && ChainsLeasedTo(nodes).Count(IsCritical) >= workers - 1)
            return null;
        return longest;
    }

    private bool IsCritical(ChainProgress chain) => chain.RemainingSeconds >= CriticalShare * SecondsPerWorker;

    /// <summary>
    /// Chains that one slower or silent node is running. A worker with nothing else to do races it for the same bins.
    /// </summary>
    private IEnumerable<ChainProgress> Stragglers(KnownNode asking)
    {
        // A node that has not measured its speed yet is not taken for a slow one.
        bool IsClearlySlower(KnownNode other) => other.Report.Capacity.Speed is { } speed && asking.Speed > ClearlyFaster * speed;

        var laggards = nodes.Where(other => other != asking && (other.IsSilent || IsClearlySlower(other)));
        return ChainsLeasedTo(laggards).Where(chain => chain is { NeedsWork: true, Leases: 1 });
    }

    private IEnumerable<ChainProgress> ChainsLeasedTo(IEnumerable<KnownNode> holders) =>
        holders.SelectMany(node => node.Leases).Select(backlog.Find).OfType<ChainProgress>();
}

namespace HardcoreSpins.Actors;

/// <summary>A node as the supervisor sees it: its last report, and the jobs granted since.</summary>
internal sealed class KnownNode(string name, NodeReport report)
{
    public const int SilenceTicks = 3;

    public string Name => name;

    public NodeReport Report { get; set; } = report;

    /// <summary>The answer to its open request. It is repeated until the node asks something else.</summary>
    public Grant? Granted { get; set; }

    /// <summary>Its running and granted chains.</summary>
    public HashSet<ChainId> Leases { get; set; } = [];

    public Dictionary<ChainId, string> GaveUp { get; } = [];

    /// <summary>The chains that it has announced further copies of.</summary>
    public HashSet<ChainId> Announced { get; } = [];

    public int SilentTicks { get; set; }

    /// <summary>It may be frozen or dead, though the cluster has not yet decided so.</summary>
    public bool IsSilent => SilentTicks > SilenceTicks;

    public int ActiveWorkers => Report.IsLeaving ? 0 : Report.Workers;

    /// <summary>Why this node will not run a chain even with all its workers free, or null if it will.</summary>
    public string? Objection(ChainPlan chain) => chain.Cost.MemoryBytes > Report.MemoryBytes
        ? FormattableString.Invariant(
            $"it needs {chain.Cost.MemoryBytes / 1_000_000} MB of memory, and {Report.MemoryBytes / 1_000_000} MB are available")
        : GaveUp.GetValueOrDefault(chain.Id);
}

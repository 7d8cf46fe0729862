namespace HardcoreSpins.Actors;

/// <summary>A node as the supervisor sees it: its last report, and the jobs granted since.</summary>
internal sealed class KnownNode(string name, NodeReport report)
{
    public string Name => name;

    public NodeReport Report { get; set; } = report;

    /// <summary>The jobs for its open request. They are repeated until the node asks something else.</summary>
    public Job[] Granted { get; set; } = [];

    /// <summary>Its running and granted chains.</summary>
    public HashSet<ChainId> Leases { get; set; } = [];

    /// <summary>The chains that have crashed on it too often.</summary>
    public HashSet<ChainId> GaveUp { get; set; } = [];

    /// <summary>Since its last report, or since it was last granted jobs.</summary>
    public int QuietTicks { get; set; }

    /// <summary>A node with jobs reports at every tick, so it may be dead if it does not. An idle one reports seldom.</summary>
    public bool IsSilent => Leases.Count > 0 && QuietTicks > Timing.SilenceTicks;

    /// <summary>It has free workers, and nothing has been granted for them yet.</summary>
    public bool IsAsking => Report.Capacity.Free > 0 && Granted.Length == 0 && !IsSilent;

    /// <summary>False for a node that only keeps a copy. A pause does not change it.</summary>
    public bool HasWorkers => Report.Capacity.MemoryBytes is not null;

    /// <summary>Relative to what <see cref="ChainCost"/> expects, and 1 until the node has measured it.</summary>
    public double Speed => Report.Capacity.Speed ?? 1;

    /// <summary>Whether it would run a chain if all its workers were free.</summary>
    public bool CanRun(ChainPlan chain) => chain.Cost.MemoryBytes <= Report.Capacity.MemoryBytes && !GaveUp.Contains(chain.Id);
}

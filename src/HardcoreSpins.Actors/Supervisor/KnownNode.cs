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

    public Dictionary<ChainId, string> GaveUp { get; set; } = [];

    public int QuietTicks { get; set; }

    /// <summary>A node reports at every tick while it has jobs, and seldom otherwise.</summary>
    public bool IsSilent => Leases.Count > 0 && QuietTicks > Timing.SilenceTicks;

    public bool IsAsking => Report.Capacity.Free > 0 && Granted.Length == 0 && !IsSilent;

    public double Speed => Report.Capacity.Speed ?? 1;

    /// <summary>Whether it would run a chain if all its workers were free.</summary>
    public bool CanRun(ChainPlan chain) => chain.Cost.MemoryBytes <= Report.Capacity.MemoryBytes && !GaveUp.ContainsKey(chain.Id);
}

namespace HardcoreSpins.Actors;

/// <summary>How often a node does things. No result depends on any of this.</summary>
internal sealed record Timing(TimeSpan FailureTimeout)
{
    // Writing and copying checkpoints at this rate costs a worker about 1%.
    private const double CheckpointBytesPerSecond = 1e6;

    /// <summary>Between commits, reports and heartbeats.</summary>
    public TimeSpan Tick { get; } = AtMost(1, FailureTimeout / 8);

    /// <summary>Between two savings of a running chain's bins. With a tick, it bounds the work that a kill loses.</summary>
    public TimeSpan Flush { get; } = AtMost(4, FailureTimeout / 4);

    /// <summary>Between two attempts to reach a node that is not in the cluster.</summary>
    public TimeSpan Probe { get; } = AtMost(5, FailureTimeout / 4);

    /// <summary>
    /// Between two copies of a large running chain. With a flush, it bounds the work that a lost node takes along.
    /// </summary>
    public TimeSpan LargeCopy { get; } = AtMost(15, FailureTimeout * 0.75);

    /// <summary>The least work, in seconds, that is worth a checkpoint.</summary>
    public static double SecondsPerCheckpoint(ChainCost cost) => cost.CheckpointBytes / CheckpointBytesPerSecond;

    private static TimeSpan AtMost(double seconds, TimeSpan time) => TimeSpan.FromSeconds(Math.Min(seconds, time.TotalSeconds));
}

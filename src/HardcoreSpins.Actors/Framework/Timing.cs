namespace HardcoreSpins.Actors;

/// <summary>How often a node does things, and how much at a time. No result depends on any of this.</summary>
internal sealed record Timing(TimeSpan FailureTimeout)
{
    /// <summary>A node that has not answered for longer may be frozen or dead, though the cluster has not decided so.</summary>
    public const int SilenceTicks = 3;

    /// <summary>Each node sends Akka's heartbeats to this many members, so that they do not grow with the cluster.</summary>
    public const int WatchedMembers = 3;

    // Writing and copying checkpoints at this rate costs a worker about 1%.
    private const double CheckpointBytesPerSecond = 1e6;

    /// <summary>After so long, a call that is not answered is given up.</summary>
    public static readonly TimeSpan CallPatience = TimeSpan.FromSeconds(15);

    /// <summary>Between commits, and between the messages of a busy node.</summary>
    public TimeSpan Tick { get; } = AtMost(1, FailureTimeout / 8);

    /// <summary>Between two savings of a running chain's bins. With a tick, it bounds the work that a kill loses.</summary>
    public TimeSpan Flush { get; } = AtMost(4, FailureTimeout / 4);

    /// <summary>The failure timeout: how long a node may be silent before it is lost.</summary>
    public int TimeoutTicks => (int)Math.Round(FailureTimeout / Tick);

    /// <summary>Between the messages of a node with nothing new to say, and between calls to one outside the cluster.</summary>
    public int IdleTicks => Math.Min(5, TimeoutTicks / 4);

    /// <summary>
    /// Between two backups of a large running chain. With a flush, it bounds the work that a lost node takes along.
    /// </summary>
    public int LargeCopyTicks => Math.Min(15, 3 * TimeoutTicks / 4);

    /// <summary>How long a node that starts waits for answers before it founds an island of its own.</summary>
    public int FirstAnswerTicks => (int)(5 / Tick.TotalSeconds);

    /// <summary>How long a join may take. Akka may first have to drop unreachable members, and an earlier life.</summary>
    public int JoinTicks => 2 * TimeoutTicks + FirstAnswerTicks;

    /// <summary>
    /// How long a finished node waits for others to come, or to fetch its edit. However short the failure timeout, that outlasts
    /// two calls that are lost.
    /// </summary>
    public int GatheringTicks => Math.Max(JoinTicks, (int)(2 * CallPatience / Tick) + FirstAnswerTicks);

    /// <summary>What a node spends on the checkpoints of chains that it neither runs nor backs up.</summary>
    public double RelayBytesPerSecond { get; init; } = 1e6;

    /// <summary>A reply ends soon after this size, so that a heartbeat behind it does not wait long.</summary>
    public int ReplyBytes { get; init; } = 512 << 10;

    /// <summary>
    /// Between the reports and news of a node with nothing new to say. Every node sends those to the supervisor, so the pause
    /// grows with the cluster, but stays well below the timeout.
    /// </summary>
    public int RestTicks(int nodes) => Math.Clamp(nodes / 2, IdleTicks, 3 * TimeoutTicks / 5);

    /// <summary>The least work, in seconds, that is worth a checkpoint.</summary>
    public static double SecondsPerCheckpoint(ChainCost cost) => cost.CheckpointBytes / CheckpointBytesPerSecond;

    private static TimeSpan AtMost(double seconds, TimeSpan time) => TimeSpan.FromSeconds(Math.Min(seconds, time.TotalSeconds));
}

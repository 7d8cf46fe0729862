namespace HardcoreSpins.Actors;

/// <summary>Where and with what a sweep runs. None of it changes a result.</summary>
/// <param name="Directory">The run directory. It is created if need be.</param>
public sealed record RunOptions(string Directory)
{
    public const int MaxWorkers = 4096;

    /// <summary>Compute threads. A node of a cluster may have none, and then only keeps a copy.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>Null on a single machine, where nothing listens.</summary>
    public ClusterOptions? Cluster { get; init; }

    /// <summary>Called, from any thread, with what the user should hear at once.</summary>
    public Action<RunEvent>? OnEvent { get; init; }

    /// <summary>
    /// Computes the chains that the last run gave up for crashing from their first step, in place of their checkpoints.
    /// </summary>
    public bool RestartFailed { get; init; }

    /// <summary>Lowers the priority of the compute threads alone, from 0 to 19.</summary>
    internal int Nice { get; init; }

    /// <summary>Whether the node may compute now. It is asked at every tick.</summary>
    internal Func<bool> IsWorkingTime { get; init; } = () => true;

    /// <summary>How long a node without a sweep waits for one of its peers to answer.</summary>
    internal TimeSpan Wait { get; init; } = Timeout.InfiniteTimeSpan;

    /// <summary>The memory that running chains may take together.</summary>
    internal long MemoryBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;

    /// <summary>Lists the pages and figures in a run directory, which a pool deletes with a removed sweep.</summary>
    internal Func<string, IEnumerable<string>> ReportsIn { get; init; } = _ => [];

    /// <summary>Lets tests make a chain crash or go wrong.</summary>
    internal Action<ChainId, Bin>? InspectBin { get; init; }
}

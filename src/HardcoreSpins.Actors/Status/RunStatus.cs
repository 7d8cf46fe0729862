using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

public enum RunState
{
    Running,

    /// <summary>
    /// Not running, with bins still to make: it was interrupted, or <see cref="RunStatus.Failures"/> says why not.
    /// </summary>
    Stopped,
    Complete,
}

/// <summary>A run at one moment.</summary>
/// <param name="BinsDone">Never more than <paramref name="BinsTotal"/>: surplus bins do not count.</param>
/// <param name="BinsTotal">It falls as points reach their target errors, and rises with each round of a search.</param>
public sealed record RunStatus(RunState State, Sweep Sweep, long BinsDone, long BinsTotal)
{
    /// <summary>The share of the expected computing time that is done, from 0 to 1.</summary>
    public double Fraction { get; init; }

    /// <summary>The time still needed; null when not running, and until the rates and the first errors are known.</summary>
    public TimeSpan? Eta { get; init; }

    /// <summary>The nodes that work on the run, and those that were lost. Empty when it is not running.</summary>
    public IReadOnlyList<NodeStatus> Nodes { get; init; } = [];

    /// <summary>Whether this node computes nothing for now. Others may.</summary>
    public bool IsPaused => State == RunState.Running && Nodes.Any(node => node is { IsSelf: true, IsPaused: true });

    /// <summary>The chains that were given up.</summary>
    public IReadOnlyList<ChainFailure> Failures { get; init; } = [];

    /// <summary>The latest events, oldest first.</summary>
    public IReadOnlyList<RunEvent> Events { get; init; } = [];

    /// <summary>How many chains were ever discarded because two copies of their bins differed.</summary>
    public int Mismatches { get; init; }

    /// <summary>Null only in a run's first moments.</summary>
    public SweepResults? Results { get; init; }

    /// <summary>The status of a run directory, whether or not a process is working in it. It analyses all stored bins.</summary>
    public static RunStatus Read(string directory) => StoredStatus.Read(directory);
}

using MessagePack;

namespace HardcoreSpins.Sweeps;

/// <summary>How much of a chain a store holds: always its first bins, without a gap.</summary>
/// <param name="Generation">
/// Rises by one when the chain is discarded because two copies of it differed, and by <see cref="RestartStep"/> when only
/// its checkpoint is. A higher one replaces a lower.
/// </param>
/// <param name="Digest">Of all its bins; see <see cref="BinRun"/>.</param>
/// <param name="Checkpoint">Never ahead of the bins, but it may be behind them.</param>
[MessagePackObject]
internal sealed record ChainState(
    [property: Key(0)] ChainId Chain,
    [property: Key(1)] int Generation,
    [property: Key(2)] int Bins,
    [property: Key(3)] ulong Digest,
    [property: Key(4)] CheckpointMark? Checkpoint)
{
    public const int RestartStep = 1 << 16;

    /// <summary>How often two copies of the chain differed.</summary>
    [IgnoreMember]
    public int Mismatches => Generation % RestartStep;

    /// <summary>The steps that the checkpoint has behind it, or -1 without one.</summary>
    [IgnoreMember]
    public long Steps => Checkpoint?.Steps ?? -1;

    public static ChainState Empty(ChainId chain, int generation = 0) => new(chain, generation, 0, 0, null);

    /// <summary>Whether this copy holds anything that the other lacks.</summary>
    public bool IsAheadOf(ChainState other) =>
        Generation != other.Generation ? Generation > other.Generation : Bins > other.Bins || Steps > other.Steps;

    /// <summary>Whether a worker should rather go on from this copy than from the other.</summary>
    public bool ResumesLaterThan(ChainState other) =>
        Generation != other.Generation ? Generation > other.Generation : Steps > other.Steps;
}

/// <summary>Where in its chain a checkpoint stands.</summary>
/// <param name="Digest">Of the bins before <paramref name="NextBin"/>.</param>
[MessagePackObject]
internal sealed record CheckpointMark(
    [property: Key(0)] long Steps,
    [property: Key(1)] int NextBin,
    [property: Key(2)] ulong Digest,
    [property: Key(3)] int Parts);

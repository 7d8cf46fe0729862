using MessagePack;

namespace HardcoreSpins.Actors;

internal enum SweepState
{
    Queued,
    Running,
    Complete,
    Cancelled,
    Failed,
}

/// <summary>
/// How a sweep stood when this node last closed it. A pool saves it, so that it need not open the sweep to know.
/// </summary>
/// <param name="WorkStamp">
/// Of the sweep's <see cref="QueueEntry"/>. A new submission or a cancellation outdates the summary.
/// </param>
/// <param name="State">Queued, complete or failed.</param>
/// <param name="Reason">Why it failed.</param>
/// <param name="Digest">
/// A hash of all the store's chains, which is equal on two nodes that hold the same work, and 0 if there is none. It is null if
/// the store failed, or if release d5940e0 wrote the summary.
/// </param>
[MessagePackObject]
internal sealed record SweepSummary(
    [property: Key(0)] string Name,
    [property: Key(1)] ulong WorkStamp,
    [property: Key(2)] SweepState State,
    [property: Key(3)] long BinsDone,
    [property: Key(4)] long BinsTotal,
    [property: Key(5)] string? Reason,
    [property: Key(6)] ulong? Digest)
{
    public const string DeletedReason = "its directory was deleted: 'submit' computes it again, and 'remove' forgets it";

    /// <summary>How the store looked when this was saved. The <see cref="PoolHome"/> sets it; release d5940e0 did not.</summary>
    [Key(7)]
    public StoreMark? Mark { get; init; }

    /// <summary>Other failures are not saved, since a restart may have mended their cause.</summary>
    [IgnoreMember]
    public bool OutlastsRestart => State != SweepState.Failed || Reason == DeletedReason;

    /// <summary>A sum, so that the order of the chains does not matter.</summary>
    public static ulong DigestOf(IEnumerable<ChainState> chains) => chains
        .Where(state => state != ChainState.Empty(state.Chain))
        .Aggregate(0UL, (sum, state) => unchecked(sum + Packing.Hash(state)));

    /// <summary>
    /// Somebody has deleted a complete sweep's directory. Another node's copy may restore it, but nobody asked for all the
    /// work to be done again.
    /// </summary>
    public SweepSummary Deleted() => this with { State = SweepState.Failed, BinsDone = 0, Reason = DeletedReason, Digest = 0 };
}

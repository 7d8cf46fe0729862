using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>A pool as one of its nodes sees it. It is also stored, for <c>status</c> in another process.</summary>
/// <param name="Sweeps">In their turn.</param>
[MessagePackObject]
internal sealed record PoolStatus(
    [property: Key(0)] QueuedSweep[] Sweeps,
    [property: Key(1)] NodeStatus[] Nodes,
    [property: Key(2)] RunEvent[] Events)
{
    [IgnoreMember]
    public bool IsServed { get; init; }

    [IgnoreMember]
    public bool IsPaused => Nodes.Any(node => node is { IsSelf: true, IsPaused: true });

    public static PoolStatus Of(NodeView view, IReadOnlyList<RunEvent> events)
    {
        var first = Array.Find(view.Slots, slot => slot is { IsOver: false, Wanted.IsCancelled: false });
        return new(
            [.. view.Slots.Select(slot => Describe(view, slot, slot == first))],
            view.Nodes(
                first?.Sweep?.SupervisorName ?? view.Oldest, [.. view.Slots.Select(slot => slot.Sweep).OfType<SweepDecider>()]),
            [.. events]);
    }

    /// <summary>What is left of it once the node has ended.</summary>
    public PoolStatus Stopped() => new(
        [.. Sweeps.Select(
            sweep => sweep.State == SweepState.Running ? sweep with { State = SweepState.Queued, Eta = null } : sweep)],
        [], Events);

    private static QueuedSweep Describe(NodeView view, Slot slot, bool isFirst)
    {
        var (entry, ending) = (slot.Wanted, slot.Ending);
        var progress = slot.Sweep is { } sweep && slot.Entry.Edition == entry.Edition ? view.ProgressOf(sweep) : null;
        var isOver = slot.IsOver && !(progress?.OpenChains > 0 && ending!.State == SweepState.Complete);
        var state = entry.IsCancelled ? SweepState.Cancelled
            : isOver ? ending!.State
            : isFirst || progress?.Nodes.Any(node => node.Running.Count > 0) == true ? SweepState.Running
            : SweepState.Queued;
        var total = progress?.BinsTotal ?? (ending?.Stamp == entry.Stamp ? ending.BinsTotal : entry.Submissions[^1].Bins);
        return new QueuedSweep(
            entry.Name, state, entry.Priority, Math.Min(total, progress?.BinsDone ?? ending?.BinsDone ?? 0), total,
            isFirst ? progress?.Eta : null, isOver ? ending!.Reason : null);
    }
}

/// <param name="Eta">Only for the first in the queue.</param>
/// <param name="Reason">Why it failed.</param>
[MessagePackObject]
internal sealed record QueuedSweep(
    [property: Key(0)] string Name,
    [property: Key(1)] SweepState State,
    [property: Key(2)] int Priority,
    [property: Key(3)] long BinsDone,
    [property: Key(4)] long BinsTotal,
    [property: Key(5)] TimeSpan? Eta,
    [property: Key(6)] string? Reason);

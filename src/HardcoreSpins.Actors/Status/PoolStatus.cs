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
    public static PoolStatus Empty { get; } = new([], [], []);

    /// <summary>Whether the node is running.</summary>
    [IgnoreMember]
    public bool IsServed { get; init; }

    [IgnoreMember]
    public bool IsPaused => Nodes.Any(node => node is { IsSelf: true, IsPaused: true });

    public static PoolStatus Of(NodeView view, IReadOnlyList<RunEvent> events)
    {
        var supervisor = view.First?.Sweep?.SupervisorName ?? view.Oldest;
        SweepDecider[] open = [.. view.Sweeps.Select(sweep => sweep.Sweep).OfType<SweepDecider>()];
        return new PoolStatus(
            Array.ConvertAll(view.Sweeps, sweep => Describe(view, sweep)), view.Nodes(supervisor, open), [.. events]);
    }

    private static QueuedSweep Describe(NodeView view, SweepLifecycle sweep)
    {
        var entry = sweep.Wanted;
        var isFirst = sweep == view.First;
        // A sweep that is over is opened only for others to copy, and its bins take a moment to be counted again.
        var showsProgress = sweep.Sweep is not null && sweep.Entry.Edition == entry.Edition && !sweep.IsOver;
        var progress = showsProgress ? view.ProgressOf(sweep.Sweep!) : null;
        var isRunning = isFirst || progress?.Nodes.Any(node => node.Running.Count > 0) == true;
        var state = sweep switch
        {
            { Wanted.IsCancelled: true } => SweepState.Cancelled,
            { IsOver: true } => sweep.Summary!.State,
            _ => isRunning ? SweepState.Running : SweepState.Queued,
        };
        var total = progress?.BinsTotal ?? sweep.CurrentSummary?.BinsTotal ?? entry.Submissions[^1].Bins;
        var done = progress?.BinsDone ?? sweep.Summary?.BinsDone ?? 0;
        return new QueuedSweep(
            entry.Name, state, entry.Priority, Math.Min(total, done), total, isFirst ? progress?.Eta : null,
            sweep.CurrentSummary?.Reason, entry.SubmittedAt, entry.Edition.Hash);
    }
}

/// <param name="Eta">Only for the first in the queue.</param>
/// <param name="Reason">Why it failed.</param>
/// <param name="EditionHash">Changes when it is edited or replaced.</param>
[MessagePackObject]
internal sealed record QueuedSweep(
    [property: Key(0)] string Name,
    [property: Key(1)] SweepState State,
    [property: Key(2)] int Priority,
    [property: Key(3)] long BinsDone,
    [property: Key(4)] long BinsTotal,
    [property: Key(5)] TimeSpan? Eta,
    [property: Key(6)] string? Reason,
    [property: Key(7)] long SubmittedAt,
    [property: Key(8)] ulong EditionHash) : ITakesTurns;

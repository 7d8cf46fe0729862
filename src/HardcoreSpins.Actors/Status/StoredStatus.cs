using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>
/// The status as another process sees it: bins from the store, and the rest from a note that the run keeps fresh.
/// </summary>
internal static class StoredStatus
{
    public const string NoteName = "status";

    // A run that computes commits every second. The rest allows for a file server's clock.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    /// <summary>The chains that the last run gave up.</summary>
    public static ChainFailure[] Failures(RunStore store) => store.Notes.Read<StatusNote>(NoteName)?.Progress?.Failures ?? [];

    public static IEnumerable<ChainId> Mismatched(RunStore store) =>
        store.Chains.All.Where(state => state.Mismatches > 0).Select(state => state.Chain);

    /// <summary>The sweep's bins that the store holds.</summary>
    public static long CountBins(RunStore store, Sweep sweep) =>
        sweep.Points.Sum(point => Enumerable.Range(0, point.Replicas).Sum(replica => (long)store.BinCount(point, replica)));

    public static RunStatus Read(string directory)
    {
        // Asked first: a run that ends meanwhile must not look as if it had stopped short.
        var isRunning = RunLock.IsHeld(directory);
        using var store = RunStore.OpenReadOnly(directory);
        var note = store.Notes.Read<StatusNote>(NoteName);
        var stored = StoredResults.Of(store);
        var backlog = BacklogOf(store, stored);

        var state = backlog.Unfinished == 0 ? RunState.Complete : RunState.Stopped;
        if (isRunning || (state == RunState.Stopped && PoolDirectory.IsWaitingForItsTurn(directory)))
            state = RunState.Running;
        var live = isRunning ? note?.Progress : null;
        var failures = (note?.Progress?.Failures ?? [])
            .Where(failure => backlog.Find(store.ChainOf(failure.PointKey, failure.Replica))?.IsStored == false);
        var isIdle = live?.Nodes.All(node => node.Running.Count == 0) == true;
        var stall = isRunning ? Stall(store, isIdle) : [];
        return new RunStatus(state, store.Sweep, backlog.BinsDone, backlog.BinsTotal)
        {
            Fraction = Forecast.Fraction(backlog, backlog.LikelySeconds),
            Eta = live?.Eta,
            Nodes = live?.Nodes ?? [],
            Failures = [.. failures],
            Events = [.. note?.Events ?? [], .. stall],
            Mismatches = Mismatched(store).Count(),
            Results = stored.Results,
        };
    }

    /// <summary>The progress of the chains, as a node would see it once its aggregators had caught up.</summary>
    private static Backlog BacklogOf(RunStore store, StoredResults stored)
    {
        var backlog = new Backlog(ChainPlan.AllOf(store.Sweep), chain => store.Chains[chain], store.Sweep);
        foreach (var search in store.Unfolding.Followers)
            backlog.Follow(search.CatchUp());
        var results = stored.Results.Points.ToDictionary(result => result.Point);
        foreach (var point in store.Sweep.Listed)
        {
            backlog.Need(point, stored.BinsNeeded[point.Point]);
            if (point.TargetErrors.Count > 0 && Outlook.BinsExpected(point, results[point.Point]) is { } bins)
                backlog.Expect(point, bins);
        }
        return backlog;
    }

    /// <summary>A run that cannot save cannot leave word of that either, so the reader has to notice.</summary>
    private static RunEvent[] Stall(RunStore store, bool isIdle)
    {
        var saved = new DateTimeOffset(File.GetLastWriteTimeUtc(store.Database.Path));
        if (DateTimeOffset.UtcNow - saved < LongestSilence + (isIdle ? StatusWriter.Refresh : TimeSpan.Zero))
            return [];
        var holders = store.Database.LockHolders(onlyReaders: true);
        return
        [
            new(saved, Severity.Warning, "the run has saved nothing since then, and this status is as old"
                + (holders is [] ? "" : $". {RunStore.FileName} is being read by {string.Join(" and ", holders)}")),
        ];
    }

    [MessagePackObject]
    internal sealed record StatusNote([property: Key(0)] Progress? Progress, [property: Key(1)] RunEvent[] Events);
}

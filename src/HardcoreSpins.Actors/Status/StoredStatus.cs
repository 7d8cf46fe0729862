using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>
/// The status as another process sees it: bins from the store, and the rest from a note that the run keeps fresh.
/// </summary>
internal static class StoredStatus
{
    private const string NoteName = "status";

    public static void Write(RunStore store, Progress? progress, IReadOnlyList<RunEvent> events) =>
        store.Notes.Write(NoteName, new StatusNote(progress, [.. events]));

    public static int Mismatches(RunStore store) => store.Chains.All.Count(state => state.Generation > 0);

    public static RunStatus Read(string directory)
    {
        // Asked first: a run that ends meanwhile must not look as if it had stopped short.
        var isRunning = RunLock.IsHeld(directory);
        using var store = RunStore.OpenReadOnly(directory);
        var note = store.Notes.Read<StatusNote>(NoteName);
        var stored = StoredResults.Of(store);

        var backlog = new Backlog(ChainPlan.AllOf(store.Sweep).Values, chain => store.Chains[chain]);
        foreach (var point in store.Sweep.Points)
            backlog.Need(point, stored.BinsNeeded[point.Point]);
        var state = isRunning ? RunState.Running : backlog.Open == 0 ? RunState.Complete : RunState.Stopped;
        var (live, failures) = (isRunning ? note?.Progress : null, note?.Progress?.Failures ?? []);
        return new RunStatus(state, store.Sweep, backlog.BinsDone, backlog.BinsTotal)
        {
            Fraction = Forecast.Fraction(backlog, backlog.RemainingSeconds),
            Eta = live?.Eta,
            Nodes = live?.Nodes ?? [],
            Failures = [.. failures.Where(failure => backlog.Find(new(failure.PointKey, failure.Replica))?.IsStored == false)],
            Events = note?.Events ?? [],
            Mismatches = Mismatches(store),
            Results = stored.Results,
        };
    }

    [MessagePackObject]
    internal sealed record StatusNote([property: Key(0)] Progress? Progress, [property: Key(1)] RunEvent[] Events);
}

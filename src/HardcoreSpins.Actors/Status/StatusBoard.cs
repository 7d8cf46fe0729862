using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>
/// Where the actors post what they know, for the terminal, the dashboard and <c>status</c>. Any thread may call it.
/// </summary>
internal sealed class StatusBoard(RunStore store, EventLog events)
{
    private readonly Lock gate = new();
    private RunStatus? status;
    private Progress? progress;

    public EventLog Events => events;

    public RunStatus Current
    {
        get
        {
            lock (gate)
                return status! with { Events = events.Latest };
        }
    }

    public void Begin(Sweep sweep)
    {
        var binsDone = sweep.Points.Sum(
            point => Enumerable.Range(0, point.Replicas).Sum(replica => (long)store.BinCount(point, replica)));
        var begun = new RunStatus(RunState.Running, sweep, binsDone, sweep.TotalBins);
        begun = begun with { Mismatches = StoredStatus.Mismatches(store) };
        lock (gate)
            (status, progress) = (begun, null);
    }

    public void Publish(Progress now)
    {
        progress = now;
        Change(old => old with
        {
            BinsDone = now.BinsDone,
            BinsTotal = now.BinsTotal,
            Fraction = now.Fraction,
            Eta = now.Eta,
            Nodes = now.Nodes,
            Failures = now.Failures,
        });
    }

    public void Publish(SweepResults results) => Change(old => old with { Results = results });

    public void CountMismatches()
    {
        var mismatches = StoredStatus.Mismatches(store);
        Change(old => old with { Mismatches = mismatches });
    }

    public void End(RunState state) => Change(old => old with { State = state, Eta = null });

    public void Save() => StoredStatus.Write(store, progress, events.Latest);

    private void Change(Func<RunStatus, RunStatus> change)
    {
        lock (gate)
            status = change(status!);
    }
}

using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>
/// Where the actors post what they know, for the terminal, the dashboard and <c>status</c>. Any thread may call it.
/// </summary>
internal sealed class StatusBoard(RunStore store, EventLog events)
{
    private readonly Lock _gate = new();
    private RunStatus? _status;
    private Progress? _progress;

    public EventLog Events => events;

    public RunStatus Current
    {
        get
        {
            lock (_gate)
                return _status! with { Events = events.Latest };
        }
    }

    public void Begin(Sweep sweep)
    {
        var binsDone = sweep.Points.Sum(
            point => Enumerable.Range(0, point.Replicas).Sum(replica => (long)store.BinCount(point, replica)));
        var begun = new RunStatus(RunState.Running, sweep, binsDone, sweep.TotalBins);
        begun = begun with { Mismatches = StoredStatus.Mismatches(store) };
        lock (_gate)
            (_status, _progress) = (begun, null);
    }

    public void Publish(Progress now)
    {
        _progress = now;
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

    public void Save() => StoredStatus.Write(store, _progress, events.Latest);

    private void Change(Func<RunStatus, RunStatus> change)
    {
        lock (_gate)
            _status = change(_status!);
    }
}

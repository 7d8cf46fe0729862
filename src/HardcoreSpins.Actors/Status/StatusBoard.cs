using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>
/// Where the actors post what they know, for the terminal, the dashboard and <c>status</c>. Any thread may call it.
/// </summary>
internal sealed class StatusBoard(RunStore store, EventLog events)
{
    private readonly Lock _gate = new(), _roundsGate = new(), _saveGate = new();
    private readonly StatusWriter _statusWriter = new();
    private HashSet<ChainId> _mismatched = [];
    private RunStatus? _status;
    private Progress? _progress;

    public RunStore Store => store;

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
        var binsDone = StoredStatus.CountBins(store, sweep);
        var mismatched = StoredStatus.Mismatched(store).ToHashSet();
        var begun = new RunStatus(RunState.Running, sweep, binsDone, sweep.TotalBins) { Mismatches = mismatched.Count };
        lock (_gate)
        {
            _status = begun;
            _progress = null;
            _mismatched = mismatched;
        }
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

    /// <summary>Shows the points that the searches have chosen by now.</summary>
    public void ShowRounds()
    {
        // Two searches must not overtake each other here, and readers of the status must not wait for a fit.
        lock (_roundsGate)
        {
            var sweep = store.Sweep;
            Change(old => old with { Sweep = sweep });
        }
    }

    public void CountMismatch(ChainId chain) =>
        Change(old => _mismatched.Add(chain) ? old with { Mismatches = _mismatched.Count } : old);

    public void End(RunState state) => Change(old => old with { State = state, Eta = null });

    public void Save()
    {
        lock (_saveGate)
        {
            var note = new StoredStatus.StatusNote(_progress, [.. events.Latest]);
            if (_statusWriter.IsWorthWriting(gist: note with { Progress = Gist(note.Progress) }))
                store.Notes.Write(StoredStatus.NoteName, note);
        }
    }

    private static Progress? Gist(Progress? progress)
    {
        if (progress is null)
            return null;
        var nodes = StatusWriter.Gist(progress.Nodes);
        if (Array.Exists(nodes, node => node.Running.Count > 0))
            return progress with { Nodes = nodes };

        // Nobody runs this sweep, but the nodes' work on others keeps changing their rates. Only whether they have any counts.
        var withoutRates = Array.ConvertAll(nodes, node => node with
        {
            BinsPerSecond = Math.Sign(node.BinsPerSecond),
            Speed = node.Speed is null ? null : 1,
        });
        return progress with { Nodes = withoutRates, Eta = progress.Eta is null ? null : TimeSpan.Zero };
    }

    private void Change(Func<RunStatus, RunStatus> change)
    {
        lock (_gate)
            _status = change(_status!);
    }
}

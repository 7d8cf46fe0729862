namespace HardcoreSpins.Actors;

/// <summary>The directory of a plain run. Its store stays open through all edits.</summary>
internal sealed class RunHome(RunStore store, EventLog events) : IHome
{
    private const string RetiredNote = "retired peers";

    private readonly TaskCompletionSource _hasSweep = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public RunStore Store => store;

    public StatusBoard Board { get; } = new(store, events);

    /// <summary>Completes at once, unless the node is new and has to fetch its sweep from another.</summary>
    public Task HasSweep => _hasSweep.Task;

    public string ControlDirectory => store.Directory;

    public string[] Peers => store.Notes.Read<string[]>(HomeActor.PeersNote) ?? [];

    public SavedNode Load()
    {
        var pause = store.Notes.Read<TimedPause>(TimedPause.NoteName);
        if (store.Record is not { } record)
            return new SavedNode(Queue: null, [], pause);
        Begin();
        var retirements = store.Notes.Read<Retirement[]>(RetiredNote) ?? [];
        return new SavedNode(new SweepQueue([QueueEntry.OfPlainRun(record)], retirements), [], pause);
    }

    public void Save(object state)
    {
        switch (state)
        {
            // The store has saved the queue's one sweep by itself.
            case SaveQueue { Queue.Retirements: [_, ..] retirements }:
                store.Notes.Write(RetiredNote, retirements);
                break;
            case Remember(var peers):
                store.Notes.Write(HomeActor.PeersNote, peers);
                break;
            case SavePause({ } pause):
                store.Notes.Write(TimedPause.NoteName, pause);
                break;
            case SavePause:
                store.Notes.Delete(TimedPause.NoteName);
                break;
            case VersionMet(var version):
                RunVersions.Add(store, version);
                break;
        }
    }

    public StoreException? Flush(IOrder order)
    {
        if (HasSweep.IsCompleted)
            Board.Save();
        store.CommitIfFree();
        return null;
    }

    public CheckedSweep Check(Sweep sweep)
    {
        // This throws if the sweep does not fit the bins.
        store.Scheduled(sweep);
        var old = store.Record;
        return new CheckedSweep(
            SweepRecord.Of(sweep, old), old is null ? null : QueueEntry.OfPlainRun(old), SweepChanges.Of(store, sweep));
    }

    public StatusBoard Open(SweepRecord record)
    {
        if (ReferenceEquals(record, store.Record))
            return Board;
        try
        {
            if (store.ConflictWith(record) is { } conflict)
                throw new BadInputException(conflict);
            var changes = store.Record is null ? null : SweepChanges.Of(store, record.ToSweep());
            store.Adopt(record);
            events.Add(changes);
        }
        catch (Exception unusable) when (unusable is not StoreException)
        {
            throw new RefusalException(unusable.Message, unusable);
        }
        Begin();
        return Board;
    }

    /// <summary>The store belongs to the <see cref="SweepRun"/>, whose caller may still read it.</summary>
    public void Close(StatusBoard board, RunState? state)
    {
    }

    private void Begin()
    {
        Board.Begin(store.Sweep);
        _hasSweep.TrySetResult();
    }
}

namespace HardcoreSpins.Actors;

/// <summary>The directory of a plain run. Its store stays open through all edits.</summary>
internal sealed class RunHome(RunStore store, EventLog events) : IHome
{
    private const string RetiredNote = "retired peers";

    private readonly TaskCompletionSource _hasSweep = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public RunStore Store => store;

    public StatusBoard Board { get; } = new(store, events);

    public Task HasSweep => _hasSweep.Task;

    public (SweepQueue? Queue, Ending[] Endings) Load()
    {
        if (store.Record is not { } record)
            return (null, []);
        Begin();
        return (new SweepQueue([QueueEntry.OfPlainRun(record)], store.Notes.Read<Retirement[]>(RetiredNote) ?? []), []);
    }

    public void Save(object state)
    {
        if (state is SaveQueue({ Retirements: [_, ..] retirements }))
            store.Notes.Write(RetiredNote, retirements);
        if (state is VersionMet(var version))
            RunVersions.Add(store, version);
    }

    public void Flush()
    {
        if (HasSweep.IsCompleted)
            Board.Save();
        store.CommitIfFree();
    }

    public (SweepRecord Record, QueueEntry? Old, SweepChanges? Changes) Check(Sweep sweep)
    {
        store.Scheduled(sweep);
        var old = store.Record;
        return (SweepRecord.Of(sweep, old), old is null ? null : QueueEntry.OfPlainRun(old), SweepChanges.Of(store, sweep));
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

    public void Close(StatusBoard board, RunState? state)
    {
    }

    private void Begin()
    {
        Board.Begin(store.Sweep);
        _hasSweep.TrySetResult();
    }
}

using System.Collections.Concurrent;

namespace HardcoreSpins.Actors;

/// <summary>Who this node is, which sweep it holds, and which edit of it is waiting. Any thread may call it.</summary>
internal sealed class Identity(NodeAddress address, RunStore store, EventLog events)
{
    private readonly Lock gate = new();
    private readonly ConcurrentDictionary<ulong, string> rejected = [];
    private TaskCompletionSource editArrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private SweepEdition? edition = store.Record?.Edition();
    private (SweepRecord Record, SweepEdition Edition, string From)? edit;

    public NodeAddress Address => address;

    public long Incarnation { get; } = Random.Shared.NextInt64();

    public IslandView? Island { get; set; }

    public SweepRecord? Record => store.Record;

    public SweepEdition? Edition => edition;

    public Task EditArrived => editArrived.Task;

    public Greeting Greeting =>
        new(address.ToString(), Incarnation, Chain.KernelVersion, Record?.Name, Record?.Seed, edition, Island);

    public string? ObjectionTo(Greeting other) =>
        Greeting.ObjectionTo(other) ?? (other.Edition is null ? null : rejected.GetValueOrDefault(other.Edition.Hash));

    public bool IsNews(SweepEdition? other)
    {
        lock (gate)
            return other is not null && other.IsNewerThan(edit?.Edition ?? edition);
    }

    public void Offer(SweepRecord record, string from)
    {
        lock (gate)
        {
            if (record.Edition() is var offered && IsNews(offered))
            {
                edit = (record, offered, from);
                editArrived.TrySetResult();
            }
        }
    }

    /// <summary>Takes over the waiting edit, if any. No chain may be running. Returns false if there was none.</summary>
    public bool AdoptEdit()
    {
        lock (gate)
        {
            if (edit is not var (record, offered, from))
                return false;
            (edit, editArrived) = (null, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
            try
            {
                if (store.ConflictWith(record) is { } conflict)
                    throw new BadInputException(conflict);
                var isFirst = Record is null;
                var changes = SweepChanges.Of(store, record.ToSweep());
                store.Adopt(record);
                edition = store.Record!.Edition();
                events.Add(Severity.Notice,
                    isFirst ? $"working on '{record.Name}' from {from}" : $"took over the edited sweep from {from}");
                events.Add(changes);
            }
            catch (Exception unusable) when (unusable is not StoreException)
            {
                rejected[offered.Hash] = $"its edit of the sweep does not fit the data on {address}: {unusable.Message}";
            }
            return true;
        }
    }
}

using System.Collections.Concurrent;

namespace HardcoreSpins.Actors;

/// <summary>Who this node is, which sweep it holds, and which edit of it is waiting. Any thread may call it.</summary>
internal sealed class Identity(NodeAddress address, RunStore store, EventLog events)
{
    private readonly Lock _gate = new();
    private readonly ConcurrentDictionary<ulong, string> _rejected = [];
    private TaskCompletionSource _editArrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private SweepEdition? _edition = store.Record?.Edition();
    private (SweepRecord Record, SweepEdition Edition, string From)? _edit;

    public NodeAddress Address => address;

    public long Incarnation { get; } = Random.Shared.NextInt64();

    public IslandView? Island { get; set; }

    public SweepRecord? Record => store.Record;

    public SweepEdition? Edition => _edition;

    public Task EditArrived => _editArrived.Task;

    public Greeting Greeting =>
        new(address.ToString(), Incarnation, Chain.KernelVersion, Record?.Name, Record?.Seed, _edition, Island);

    public string? ObjectionTo(Greeting other) =>
        Greeting.ObjectionTo(other) ?? (other.Edition is null ? null : _rejected.GetValueOrDefault(other.Edition.Hash));

    public bool IsNews(SweepEdition? other)
    {
        lock (_gate)
            return other is not null && other.IsNewerThan(_edit?.Edition ?? _edition);
    }

    public void Offer(SweepRecord record, string from)
    {
        lock (_gate)
        {
            if (record.Edition() is var offered && IsNews(offered))
            {
                _edit = (record, offered, from);
                _editArrived.TrySetResult();
            }
        }
    }

    /// <summary>Takes over the waiting edit, if any. No chain may be running. Returns false if there was none.</summary>
    public bool AdoptEdit()
    {
        lock (_gate)
        {
            if (_edit is not var (record, offered, from))
                return false;
            (_edit, _editArrived) = (null, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
            try
            {
                if (store.ConflictWith(record) is { } conflict)
                    throw new BadInputException(conflict);
                var isFirst = Record is null;
                var changes = SweepChanges.Of(store, record.ToSweep());
                store.Adopt(record);
                _edition = store.Record!.Edition();
                events.Add(Severity.Notice,
                    isFirst ? $"working on '{record.Name}' from {from}" : $"took over the edited sweep from {from}");
                events.Add(changes);
            }
            catch (Exception unusable) when (unusable is not StoreException)
            {
                _rejected[offered.Hash] = $"its edit of the sweep does not fit the data on {address}: {unusable.Message}";
            }
            return true;
        }
    }
}

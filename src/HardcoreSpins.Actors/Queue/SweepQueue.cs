using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>
/// What all nodes must agree on: the sweeps, the addresses that are retired, and the sweeps that were removed. Copies that are
/// merged with each other, in any order, end up the same, so the queue needs no owner. A plain run has a queue of one sweep.
/// </summary>
/// <param name="removed">
/// The ids of the submissions of removed sweeps, in rising order. They are kept for good, since a node that has been away for
/// any length of time must not bring such a sweep back. No entry holds one of them.
/// </param>
[MessagePackObject]
internal sealed class SweepQueue(QueueEntry[] entries, Retirement[] retirements, ulong[]? removed = null)
{
    public static SweepQueue Empty { get; } = new([], []);

    /// <summary>In their turn.</summary>
    [Key(0)]
    public QueueEntry[] Entries => entries;

    [Key(1)]
    public Retirement[] Retirements => retirements;

    [Key(2)]
    public ulong[] Removed => removed ?? [];

    /// <summary>Two nodes that have the same hash have the same queue.</summary>
    [IgnoreMember]
    public ulong Hash
    {
        get
        {
            if (field == 0)
                field = Packing.Hash((Stamps, retirements, Removed));
            return field;
        }
    }

    [IgnoreMember]
    public ulong[] Stamps => Array.ConvertAll(entries, entry => entry.Stamp);

    public QueueEntry? Find(string name) => Array.Find(entries, entry => entry.Name == name);

    public bool IsRemoved(ulong submissionId) => Array.BinarySearch(Removed, submissionId) >= 0;

    public bool IsRetired(string address) => RetirementOf(address)?.Count % 2 == 1;

    /// <summary>Retires an address, or takes it into use again.</summary>
    public SweepQueue Toggling(string address)
    {
        var count = RetirementOf(address)?.Count ?? 0;
        return With([new Retirement(address, count + 1)]);
    }

    /// <summary>Like a cancellation, a removal cannot undo a submission that its node has not heard of.</summary>
    public SweepQueue Removing(QueueEntry entry) => With(new SweepQueue([], [], [.. entry.SubmissionIds]));

    public SweepQueue With(IEnumerable<Retirement> others) => With(new SweepQueue([], [.. others]));

    public SweepQueue With(IEnumerable<QueueEntry> others) => With(new SweepQueue([.. others], []));

    /// <summary>The merge of two queues.</summary>
    public SweepQueue With(SweepQueue other)
    {
        var allRemoved = Removed.Concat(other.Removed).ToHashSet();
        var newlyRemoved = other.Removed.Where(id => !IsRemoved(id)).ToHashSet();

        // Removed sweeps go first, or one could win against a new sweep that has taken its name.
        var ownEntries = entries.Select(entry => entry.Without(newlyRemoved));
        var otherEntries = other.Entries.Select(entry => entry.Without(allRemoved));
        var allEntries = ownEntries.Concat(otherEntries).OfType<QueueEntry>()
            .GroupBy(entry => entry.Name, (_, copies) => copies.Aggregate((merged, copy) => merged.With(copy)))
            .InTurn();

        var allRetirements = retirements.Concat(other.Retirements)
            .GroupBy(retirement => retirement.Address, (_, copies) => copies.MaxBy(copy => copy.Count)!)
            .OrderBy(retirement => retirement.Address, StringComparer.Ordinal);
        return new SweepQueue([.. allEntries], [.. allRetirements], [.. allRemoved.Order()]);
    }

    /// <summary>Without the entries that a peer says it holds.</summary>
    public SweepQueue Except(ulong[] stamps) => new([.. entries.ExceptBy(stamps, entry => entry.Stamp)], retirements, removed);

    /// <summary>With only the first entries, up to and including the one with which they reach so many bytes.</summary>
    public SweepQueue FirstPart(long bytes)
    {
        var count = 0;
        for (long taken = 0; count < entries.Length && taken < bytes; count++)
            taken += Packing.Pack(entries[count]).Length;
        return new(entries[..count], retirements, removed);
    }

    public bool IsWellFormed() =>
        WellFormed.All(entries, entry => entry.IsWellFormed())
        && WellFormed.All(retirements, retirement => retirement is { Address: not null, Count: > 0 and < int.MaxValue });

    private Retirement? RetirementOf(string address) => Array.Find(retirements, retirement => retirement.Address == address);
}

/// <summary>What <c>forget</c> leaves in the queue.</summary>
/// <param name="Count">Odd while the address is retired. A node that comes back raises its own to an even number.</param>
[MessagePackObject]
internal sealed record Retirement([property: Key(0)] string Address, [property: Key(1)] int Count);

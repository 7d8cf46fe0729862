using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>
/// What all nodes must agree on: the sweeps, and the addresses that are retired. Any two copies merge to the same one, in
/// any order, so it needs no owner. A plain run has one sweep, and a pool a queue.
/// </summary>
[MessagePackObject]
internal sealed class SweepQueue(QueueEntry[] entries, Retirement[] retirements)
{
    public static SweepQueue Empty { get; } = new([], []);

    /// <summary>In their turn.</summary>
    [Key(0)]
    public QueueEntry[] Entries => entries;

    [Key(1)]
    public Retirement[] Retirements => retirements;

    [IgnoreMember]
    public ulong Hash => field != 0 ? field : field = Packing.Hash((Stamps, retirements));

    [IgnoreMember]
    public ulong[] Stamps => Array.ConvertAll(entries, entry => entry.Stamp);

    public QueueEntry? Find(string name) => Array.Find(entries, entry => entry.Name == name);

    public bool IsRetired(string address) => Array.Exists(retirements, one => one.Address == address && one.Count % 2 == 1);

    /// <summary>Retires an address, or takes it into use again.</summary>
    public SweepQueue Toggling(string address) =>
        With([new Retirement(address, 1 + (Array.Find(retirements, one => one.Address == address)?.Count ?? 0))]);

    public SweepQueue With(IEnumerable<Retirement> others) => new(entries,
    [
        .. retirements.Concat(others).GroupBy(one => one.Address, (_, all) => all.MaxBy(one => one.Count)!)
            .OrderBy(one => one.Address, StringComparer.Ordinal),
    ]);

    public SweepQueue With(IEnumerable<QueueEntry> others) => new(
    [
        .. entries.Concat(others).GroupBy(entry => entry.Name, (_, all) => all.Aggregate((a, b) => a.With(b)))
            .OrderByDescending(entry => entry.Priority).ThenBy(entry => entry.SubmittedAt)
            .ThenBy(entry => entry.Name, StringComparer.Ordinal),
    ], retirements);

    /// <summary>Without the entries that a peer says it holds.</summary>
    public SweepQueue Except(ulong[] stamps) => new([.. entries.ExceptBy(stamps, entry => entry.Stamp)], retirements);

    public bool IsWellFormed() => WellFormed.All(entries, entry => entry.IsWellFormed())
        && WellFormed.All(retirements, one => one.Address is not null && one.Count is > 0 and < int.MaxValue);
}

/// <param name="Count">Odd while the address is retired. A node that comes back raises its own.</param>
[MessagePackObject]
internal sealed record Retirement([property: Key(0)] string Address, [property: Key(1)] int Count);

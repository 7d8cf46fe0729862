namespace HardcoreSpins.Actors;

/// <summary>
/// Lets every node show all the others. Each tells the oldest member how it is, and hears from it how all are. No decision
/// depends on this, so a large or idle cluster does it seldom.
/// </summary>
internal sealed class Census(string self, Timing timing, Action<string, IPeerMessage> send)
{
    private const int NodesPerTick = 8;

    private readonly Dictionary<string, Vitals> _last = [];
    private Vitals? _told;
    private int _quietTicks;

    public void Hear(Vitals vitals, Island island)
    {
        _last[vitals.Name] = vitals;
        send(vitals.Name, new AllVitals([.. Members(island)]));
    }

    public void Hear(AllVitals all)
    {
        foreach (var vitals in all.Nodes.Where(vitals => vitals.Name != self))
            _last[vitals.Name] = vitals;
    }

    public void Tick(Vitals own, Island island)
    {
        _last[self] = own;
        if (island.Members[0] == self || ++_quietTicks * NodesPerTick < island.Members.Count)
            return;
        var isEventful =
            (own.Workers, own.IsPaused, own.Running.Length) != (_told?.Workers, _told?.IsPaused, _told?.Running.Length)
            || island.Members.Any(name => _last.GetValueOrDefault(name) is not { Running: [] });
        if (!isEventful && _quietTicks < timing.RestTicks(island.Members.Count))
            return;
        (_told, _quietTicks) = (own, 0);
        send(island.Members[0], own);
    }

    public List<Vitals> All(Vitals own, Island? island) =>
        [own, .. island is null ? [] : Members(island).Where(vitals => vitals.Name != self)];

    public Vitals? LastOf(string name) => _last.GetValueOrDefault(name);

    private IEnumerable<Vitals> Members(Island island) => island.Members.Select(LastOf).OfType<Vitals>();
}

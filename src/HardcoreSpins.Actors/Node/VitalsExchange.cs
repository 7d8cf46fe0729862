namespace HardcoreSpins.Actors;

/// <summary>
/// Lets every node show all the others. Each tells the oldest member its <see cref="Vitals"/>, and is answered with those of
/// all. Nothing urgent depends on this, so a large or idle cluster does it seldom.
/// </summary>
internal sealed class VitalsExchange(string self, Timing timing, Action<string, IPeerMessage> send)
{
    /// <summary>The oldest member hears from about so many nodes in a tick, however many there are.</summary>
    private const int NodesPerTick = 8;

    /// <summary>By node, those that have gone included.</summary>
    private readonly Dictionary<string, Vitals> _last = [];

    private Vitals? _lastSent;
    private int _ticksSinceSent;

    /// <summary>For the oldest member, which answers.</summary>
    public void Hear(Vitals vitals, Island island)
    {
        _last[vitals.Name] = vitals;
        send(vitals.Name, new AllVitals([.. OfMembers(island)]));
    }

    public void Hear(AllVitals all)
    {
        foreach (var vitals in all.Nodes.Where(vitals => vitals.Name != self))
            _last[vitals.Name] = vitals;
    }

    public void Tick(Vitals own, Island island)
    {
        _last[self] = own;
        var oldest = island.Members[0];
        if (oldest == self)
            return;
        _ticksSinceSent++;
        if (_ticksSinceSent * NodesPerTick < island.Members.Count)
            return;

        var hasChanged = _lastSent is null
            || own.Workers != _lastSent.Workers
            || own.IsPaused != _lastSent.IsPaused
            || own.Running.Length != _lastSent.Running.Length;
        var areAllIdle = island.Members.All(name => LastOf(name) is { Running: [] });
        if (!hasChanged && areAllIdle && _ticksSinceSent < timing.RestTicks(island.Members.Count))
            return;
        _lastSent = own;
        _ticksSinceSent = 0;
        send(oldest, own);
    }

    /// <summary>Those of all members that have been heard, with this node's first.</summary>
    public List<Vitals> All(Vitals own, Island? island)
    {
        var others = island is null ? [] : OfMembers(island).Where(vitals => vitals.Name != self);
        return [own, .. others];
    }

    public Vitals? LastOf(string name) => _last.GetValueOrDefault(name);

    public bool IsRunAnywhere(ulong sweepHash, Island island) =>
        OfMembers(island).Any(vitals => Array.Exists(vitals.Running, lease => lease.SweepHash == sweepHash));

    private IEnumerable<Vitals> OfMembers(Island island) => island.Members.Select(LastOf).OfType<Vitals>();
}

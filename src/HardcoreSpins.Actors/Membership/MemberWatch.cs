namespace HardcoreSpins.Actors;

/// <summary>
/// Watches the island during one life of this node. It downs whoever leaves or stays unreachable, whichever side is larger:
/// a split wastes time, but cannot corrupt anything.
/// </summary>
internal sealed class MemberWatch(string self, Timing timing, Action<ICommand> emit, Action<string> suspect)
{
    // Two nodes that down one member make Akka merge their gossip, so all but the oldest wait to see if it does.
    private const int DeferenceTicks = 2;

    private readonly Dictionary<string, long> _departedAt = [];
    private Dictionary<string, long> _memberSince = [];
    private Dictionary<string, long> _unreachableSince = [];
    private Dictionary<string, Neighbour> _neighbours = [];
    private long _tick;

    public IslandView? View { get; private set; }

    /// <summary>The addresses, oldest first, without those that have said farewell. A new list after each change.</summary>
    public IReadOnlyList<string> Members { get; private set; } = [];

    public ulong? QueueHash { get; private set; }

    public IEnumerable<string> Unreachable => _unreachableSince.Keys.Select(IslandView.AddressOf);

    public IEnumerable<string> Disagreeing => _neighbours.Where(one => one.Value.QueueHash != QueueHash).Select(one => one.Key);

    public bool Counts(string? member) => member is not null && _memberSince.ContainsKey(member);

    public void Note(Viewed viewed)
    {
        _unreachableSince =
            viewed.Unreachable.ToDictionary(member => member, member => _unreachableSince.GetValueOrDefault(member, _tick));
        if (View is not null && viewed.View.Members.SequenceEqual(View.Members))
            return;
        View = viewed.View;
        _memberSince = View.Members.ToDictionary(member => member, member => _memberSince.GetValueOrDefault(member, _tick));
        Regroup();
    }

    public void Hold(ulong? queueHash)
    {
        QueueHash = queueHash;
        foreach (var name in _neighbours.Keys)
            SendPresence(name, isAnswer: false);
    }

    public void Hear(string from, Presence presence)
    {
        if (!Counts(presence.Member))
            return;
        if (_neighbours.TryGetValue(from, out var neighbour))
            (neighbour.QueueHash, neighbour.QuietTicks) = (presence.QueueHash, 0);
        if (presence.QueueHash != QueueHash)
            suspect(from);
        if (!presence.IsAnswer)
            SendPresence(from, isAnswer: true);
    }

    public void Release(string member)
    {
        if (View is null || member == View.Self || !_departedAt.TryAdd(member, _tick))
            return;
        Regroup();
        if (Members[0] == self)
            emit(new Down(member));
    }

    /// <summary>
    /// Whether a member's greeting shows that it does not count this node. Akka sees nothing wrong with that. It happens after
    /// a machine has slept, and when the node that welcomed this one was lost before it told the others.
    /// </summary>
    public bool IsDisownedBy(IslandView theirs) =>
        _tick - _memberSince.GetValueOrDefault(theirs.Self, _tick) > timing.TimeoutTicks && !theirs.Members.Contains(View!.Self);

    public void Tick()
    {
        _tick++;
        // The failure detector has used the first half of the timeout.
        var overdue = _unreachableSince.Select(one => (one.Key, one.Value + timing.TimeoutTicks / 2))
            .Concat(_departedAt.Select(one => (one.Key, one.Value)));
        foreach (var (member, due) in overdue.Where(one => Counts(one.Key)))
        {
            if (_tick >= due + (Members.Except(Unreachable).FirstOrDefault() == self ? 0 : DeferenceTicks))
                emit(new Down(member));
        }
        foreach (var (name, neighbour) in _neighbours)
        {
            // One of each two asks first, and that tells both.
            var patience = timing.IdleTicks + (string.CompareOrdinal(self, name) < 0 ? 0 : DeferenceTicks);
            if (++neighbour.QuietTicks >= patience || neighbour.QueueHash is null)
                SendPresence(name, isAnswer: false);
            if (neighbour.QuietTicks > timing.TimeoutTicks / 2 + DeferenceTicks && neighbour.QuietTicks % timing.IdleTicks == 0)
                suspect(name);
        }
    }

    public void SayFarewell(bool willReturn, string? failure)
    {
        foreach (var name in Members.Where(name => name != self))
            emit(new Send(name, 0, new Farewell(View!.Self, willReturn, failure)));
    }

    private void Regroup()
    {
        string[] members =
            [.. View!.Members.Where(member => !_departedAt.ContainsKey(member)).Select(IslandView.AddressOf).Distinct()];
        if (members.SequenceEqual(Members))
            return;
        Members = members;
        var old = _neighbours;
        _neighbours = new Neighbourhood(self, members, _ => false)
            .All.ToDictionary(name => name, name => old.GetValueOrDefault(name) ?? new());
        foreach (var name in _neighbours.Keys.Except(old.Keys))
            SendPresence(name, isAnswer: false);
    }

    private void SendPresence(string to, bool isAnswer) => emit(new Send(to, 0, new Presence(View!.Self, QueueHash, isAnswer)));

    private sealed class Neighbour
    {
        public ulong? QueueHash { get; set; }

        public int QuietTicks { get; set; }
    }
}

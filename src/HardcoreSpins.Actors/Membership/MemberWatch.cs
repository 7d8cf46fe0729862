namespace HardcoreSpins.Actors;

/// <summary>
/// Watches the island during one life of this node, and downs the members that have gone. It does so even if they are the
/// majority: a split wastes time, but cannot corrupt anything. A member is downed in one of three ways.
/// <code>
///   it says farewell ────────────────────────────────────────────────────────────┐
///   Akka misses its heartbeats ──half a timeout──► unreachable ──half a timeout──┼──► downed
///   a neighbour is late ──► roll call: all are asked ──no answer for a timeout───┘
/// </code>
/// A <i>member</i> is one life of a node, written <c>HOST:PORT#UID</c>. An <i>address</i> is <c>HOST:PORT</c>, and outlasts it.
/// </summary>
internal sealed class MemberWatch
{
    // Where one node is enough to do something, the others wait this long to see whether it does.
    private const int DeferenceTicks = 2;

    private readonly string _self;
    private readonly Timing _timing;
    private readonly Action<ICommand> _emit;
    private readonly Action<string> _callSoon;
    private readonly RollCall _rollCall;

    // The members that this node has stopped working with before Akka has dropped them, each with the tick at which it did.
    private readonly Dictionary<string, long> _releasedAt = [];

    // Exactly the members of View, each with the tick at which it first appeared there.
    private Dictionary<string, long> _memberSince = [];

    // The members that Akka reports as unreachable now, each with the tick since which it has done so without a break.
    private Dictionary<string, long> _unreachableSince = [];

    // By address. Always this node's neighbourhood among Members.
    private Dictionary<string, Neighbour> _neighbours = [];
    private long _tick;

    /// <param name="callSoon">Has an address called, because its greeting will show its queue and its island.</param>
    public MemberWatch(string self, Timing timing, Action<ICommand> emit, Action<string> callSoon)
    {
        _self = self;
        _timing = timing;
        _emit = emit;
        _callSoon = callSoon;
        _rollCall = new RollCall(timing, Ask);
    }

    /// <summary>The island as Akka last reported it. Null until this life has been welcomed into one.</summary>
    public IslandView? View { get; private set; }

    /// <summary>The addresses in the view, oldest first, without the released members. A new list after each change.</summary>
    public IReadOnlyList<string> Members { get; private set; } = [];

    /// <summary>Of this node's queue.</summary>
    public ulong? QueueHash { get; private set; }

    /// <summary>No member has answered the roll call. All have been released, and this life should end.</summary>
    public bool IsCutOff { get; private set; }

    /// <summary>The addresses of the members that Akka cannot reach, or that do not answer the roll call.</summary>
    public IEnumerable<string> Silent => _unreachableSince.Keys.Union(_rollCall.Silent).Select(IslandView.AddressOf);

    /// <summary>The addresses of the neighbours that are not known to hold the same queue.</summary>
    public IEnumerable<string> Disagreeing =>
        _neighbours.Where(neighbour => neighbour.Value.QueueHash != QueueHash).Select(neighbour => neighbour.Key);

    private IEnumerable<string> OtherMembers =>
        View?.Members.Where(member => member != View.Self && !_releasedAt.ContainsKey(member)) ?? [];

    private bool DoesNobodyAnswer => Members.Count > 1 && OtherMembers.All(_rollCall.IsSilent);

    public bool IsInView(string? member) => member is not null && _memberSince.ContainsKey(member);

    public void Note(Viewed viewed)
    {
        _unreachableSince =
            viewed.Unreachable.ToDictionary(member => member, member => _unreachableSince.GetValueOrDefault(member, _tick));
        if (View is not null && viewed.View.Members.SequenceEqual(View.Members))
            return;
        foreach (var gone in _memberSince.Keys.Except(viewed.View.Members))
            _rollCall.Excuse(gone);
        View = viewed.View;
        _memberSince = View.Members.ToDictionary(member => member, member => _memberSince.GetValueOrDefault(member, _tick));
        ListMembers();
    }

    /// <summary>Tells the neighbours that this node now holds another queue.</summary>
    public void AnnounceQueue(ulong? queueHash)
    {
        QueueHash = queueHash;
        foreach (var address in _neighbours.Keys)
            Ask(address);
    }

    public void Hear(string from, Presence presence)
    {
        // A sender that is no member gets no answer. That is how it comes to look whether it has been removed.
        if (!IsInView(presence.Member))
            return;
        _rollCall.Excuse(presence.Member);
        if (_neighbours.TryGetValue(from, out var neighbour))
        {
            neighbour.QueueHash = presence.QueueHash;
            neighbour.QuietTicks = 0;
        }
        if (presence.QueueHash != QueueHash)
            _callSoon(from);
        if (!presence.IsAnswer)
            SendPresence(from, isAnswer: true);
    }

    /// <summary>Stops working with a member at once, without waiting for Akka, and has it downed.</summary>
    public void Release(string member)
    {
        if (View is null || member == View.Self || !_releasedAt.TryAdd(member, _tick))
            return;
        _rollCall.Excuse(member);
        ListMembers();
        if (Members[0] == _self)
            _emit(new Down(member));
    }

    /// <summary>
    /// Whether a member's greeting shows that this node is missing from its view. Akka sees nothing wrong with that. It happens
    /// after a machine has slept, and when the node that welcomed this one was lost before it told the others.
    /// </summary>
    public bool IsDisownedBy(IslandView theirs)
    {
        var hasHadTimeToHear = _tick - _memberSince.GetValueOrDefault(theirs.Self, _tick) > _timing.TimeoutTicks;
        return hasHadTimeToHear && !theirs.Members.Contains(View!.Self);
    }

    public void Tick()
    {
        _tick++;
        var lost = _rollCall.Tick(isAnyUnreachable: _unreachableSince.Count > 0);

        // If nobody answers, the fault may well be this node's own link. Were that to come back just after this node had downed
        // the others, Akka's gossip would tell them so and end all their lives. So it leaves the island instead.
        if (!DoesNobodyAnswer)
        {
            DownOverdueMembers(lost);
        }
        else if (lost.Count > 0)
        {
            ReleaseAll();
            return;
        }

        AskQuietNeighbours();
        var doesAkkaWatchAll = Members.Count - 1 <= Timing.WatchedMembers;
        if (!doesAkkaWatchAll && _neighbours.Values.Any(IsLate))
            _rollCall.Call(OtherMembers);
    }

    public void SayFarewell(bool willReturn, string? failure)
    {
        foreach (var address in Members.Where(address => address != _self))
            _emit(new Send(address, SweepHash: 0, new Farewell(View!.Self, willReturn, failure)));
    }

    private void DownOverdueMembers(List<string> lostInRollCall)
    {
        if (lostInRollCall.Count + _unreachableSince.Count + _releasedAt.Count == 0)
            return;
        // Two nodes that down one member make Akka merge their gossip, so all but the oldest wait to see if that one does it.
        var isOldest = Members.Except(Silent).FirstOrDefault() == _self;
        var wait = isOldest ? 0 : DeferenceTicks;

        // Akka's failure detector has used the first half of the timeout.
        var unreachable = MarkedAtLeast(_unreachableSince, ticksAgo: _timing.TimeoutTicks / 2 + wait);
        var released = MarkedAtLeast(_releasedAt, ticksAgo: wait);
        foreach (var member in unreachable.Union(released).Union(lostInRollCall).Where(IsInView))
            _emit(new Down(member));
    }

    private IEnumerable<string> MarkedAtLeast(Dictionary<string, long> markedAt, int ticksAgo) =>
        markedAt.Where(mark => _tick - mark.Value >= ticksAgo).Select(mark => mark.Key);

    private void ReleaseAll()
    {
        foreach (var member in OtherMembers.ToList())
            _releasedAt[member] = _tick;
        ListMembers();
        IsCutOff = true;
    }

    private void AskQuietNeighbours()
    {
        foreach (var (address, neighbour) in _neighbours)
        {
            neighbour.QuietTicks++;
            // A question and its answer tell both sides, so only the first by address asks on time.
            var asksFirst = string.CompareOrdinal(_self, address) < 0;
            var patience = _timing.IdleTicks + (asksFirst ? 0 : DeferenceTicks);
            if (neighbour.QuietTicks >= patience || neighbour.QueueHash is null)
                Ask(address);

            // It may be silent because it has removed this node, which only its greeting would show.
            var isLongSilent = neighbour.QuietTicks > _timing.TimeoutTicks / 2 + DeferenceTicks;
            if (isLongSilent && neighbour.QuietTicks % _timing.IdleTicks == 0)
                _callSoon(address);
        }
    }

    private bool IsLate(Neighbour neighbour) => neighbour.QuietTicks >= _timing.IdleTicks + DeferenceTicks;

    private void ListMembers()
    {
        string[] members =
            [.. View!.Members.Where(member => !_releasedAt.ContainsKey(member)).Select(IslandView.AddressOf).Distinct()];
        if (members.SequenceEqual(Members))
            return;
        Members = members;

        var before = _neighbours;
        var neighbourhood = new Neighbourhood(_self, members, isAbsent: _ => false);
        _neighbours = neighbourhood.All.ToDictionary(address => address, address => before.GetValueOrDefault(address) ?? new());
        foreach (var address in _neighbours.Keys.Except(before.Keys))
            Ask(address);
    }

    private void Ask(string address) => SendPresence(address, isAnswer: false);

    private void SendPresence(string to, bool isAnswer) =>
        _emit(new Send(to, SweepHash: 0, new Presence(View!.Self, QueueHash, isAnswer)));

    private sealed class Neighbour
    {
        /// <summary>Of its queue, as it last said. Null until it has.</summary>
        public ulong? QueueHash { get; set; }

        /// <summary>Since it was last heard, or became a neighbour.</summary>
        public int QuietTicks { get; set; }
    }
}

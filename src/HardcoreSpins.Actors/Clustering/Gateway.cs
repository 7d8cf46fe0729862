using Akka.Cluster;
using static Akka.Cluster.ClusterEvent;

namespace HardcoreSpins.Actors;

/// <summary>
/// The only actor of ours in the cluster's actor system. It passes messages inward, reports the members, and downs whoever
/// stays unreachable, whichever side is larger: a split wastes time, but cannot corrupt anything.
/// </summary>
internal sealed class Gateway : TickingActor
{
    public const string Name = "gateway";

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly Membership _membership;
    private readonly Timing _timing;
    private readonly Dictionary<UniqueAddress, Member> _members = [];
    private readonly Dictionary<UniqueAddress, int> _unreachableTicks = [];
    private readonly HashSet<string> _departed = [];
    private Dictionary<string, int> _unacknowledgedTicks = [];
    private DateTime _lastTick = DateTime.UtcNow;

    public Gateway(Membership membership, Timing timing) : base(timing.Tick)
    {
        (_membership, _timing) = (membership, timing);
        Receive<Envelope>(Hear);
        Receive<IMemberEvent>(change => Change(change.Member));
        Receive<UnreachableMember>(change => { _unreachableTicks.TryAdd(change.Member.UniqueAddress, 0); });
        Receive<ReachableMember>(change => { _unreachableTicks.Remove(change.Member.UniqueAddress); });
        Receive<Announce>(_ => Publish());
        Receive<Tick>(_ => Watch());
        _cluster.Subscribe(Self, InitialStateAsEvents, typeof(IMemberEvent), typeof(IReachabilityEvent));
    }

    // Also reached when Akka stops the system by itself.
    protected override void PostStop() => _membership.End();

    private static string NameOf(UniqueAddress node) => $"{node.Address.Host}:{node.Address.Port}#{node.Uid}";

    private void Hear(Envelope envelope)
    {
        if (envelope.Message is Farewell farewell)
            Release(farewell.Member);
        else if (envelope.Message is Presence presence)
            _unacknowledgedTicks.Remove(presence.Member);
        else
            _membership.Deliver(envelope);
    }

    private void Change(Member member)
    {
        // A node works from the moment that it is welcomed. Going Up needs every member to be reachable, which may take long.
        if (member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up)
        {
            if (_members.TryAdd(member.UniqueAddress, member))
                _departed.Remove(IslandView.AddressOf(NameOf(member.UniqueAddress)));
            _members[member.UniqueAddress] = member;
        }
        else
        {
            _members.Remove(member.UniqueAddress);
            _unreachableTicks.Remove(member.UniqueAddress);
            if (member.UniqueAddress == _cluster.SelfUniqueAddress)
                _membership.End();
        }
        // One gossip brings several events, and half of them would show an island that never was.
        Timers.StartSingleTimer(nameof(Announce), new Announce(), TimeSpan.FromMilliseconds(50));
    }

    private void Publish()
    {
        if (!_members.ContainsKey(_cluster.SelfUniqueAddress))
            return;
        string[] byAge = [.. _members.Values.Order(Member.AgeOrdering).Select(member => NameOf(member.UniqueAddress))];
        _membership.Publish(new IslandView(NameOf(_cluster.SelfUniqueAddress), byAge), _departed.ToHashSet());
    }

    private void Release(string member)
    {
        _departed.Add(IslandView.AddressOf(member));
        foreach (var node in _members.Keys.Where(node => NameOf(node) == member && node != _cluster.SelfUniqueAddress))
            _cluster.Down(node.Address);
    }

    private void Watch()
    {
        // After a sleep or a freeze the others have downed this node, and it must not down them in turn.
        // Only the wall clock goes on while a machine sleeps.
        var now = DateTime.UtcNow;
        if (now - _lastTick > _timing.FailureTimeout && _members.Count > 1)
            _membership.End();
        _lastTick = now;
        CheckAcknowledged();

        // The failure detector has used the first half of the timeout.
        foreach (var node in _unreachableTicks.Keys.ToList())
        {
            if (++_unreachableTicks[node] * _timing.Tick >= _timing.FailureTimeout / 2 && _members.ContainsKey(node)
                && !_membership.HasEnded)
                _cluster.Down(node.Address);
        }
    }

    // If the node that welcomed this one is lost before it tells the others, they answer its heartbeats but ignore its gossip
    // for ever. Akka sees nothing wrong with that, so a node that a reachable member does not count starts afresh.
    private void CheckAcknowledged()
    {
        _unacknowledgedTicks = _members.Keys.Where(node => node != _cluster.SelfUniqueAddress && !_unreachableTicks.ContainsKey(node))
            .Select(NameOf)
            .ToDictionary(member => member, member => _unacknowledgedTicks.GetValueOrDefault(member) + 1);
        if (_unacknowledgedTicks.Values.Any(ticks => ticks * _timing.Tick > 2 * _timing.FailureTimeout))
            _membership.End();
        if (!_membership.HasEnded)
            _membership.Announce(self => new Presence(self));
    }

    private sealed record Announce;
}

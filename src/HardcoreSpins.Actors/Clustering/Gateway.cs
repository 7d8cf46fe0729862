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

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly Membership membership;
    private readonly Timing timing;
    private readonly Dictionary<UniqueAddress, Member> members = [];
    private readonly Dictionary<UniqueAddress, int> unreachableTicks = [];
    private readonly HashSet<string> departed = [];
    private Dictionary<string, int> unacknowledgedTicks = [];
    private DateTime lastTick = DateTime.UtcNow;

    public Gateway(Membership membership, Timing timing) : base(timing.Tick)
    {
        (this.membership, this.timing) = (membership, timing);
        Receive<Envelope>(Hear);
        Receive<IMemberEvent>(change => Change(change.Member));
        Receive<UnreachableMember>(change => { unreachableTicks.TryAdd(change.Member.UniqueAddress, 0); });
        Receive<ReachableMember>(change => { unreachableTicks.Remove(change.Member.UniqueAddress); });
        Receive<Announce>(_ => Publish());
        Receive<Tick>(_ => Watch());
        cluster.Subscribe(Self, InitialStateAsEvents, typeof(IMemberEvent), typeof(IReachabilityEvent));
    }

    // Also reached when Akka stops the system by itself.
    protected override void PostStop() => membership.End();

    private static string NameOf(UniqueAddress node) => $"{node.Address.Host}:{node.Address.Port}#{node.Uid}";

    private void Hear(Envelope envelope)
    {
        if (envelope.Message is Farewell farewell)
            Release(farewell.Member);
        else if (envelope.Message is Presence presence)
            unacknowledgedTicks.Remove(presence.Member);
        else
            membership.Deliver(envelope);
    }

    private void Change(Member member)
    {
        // A node works from the moment that it is welcomed. Going Up needs every member to be reachable, which may take long.
        if (member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up)
        {
            if (members.TryAdd(member.UniqueAddress, member))
                departed.Remove(IslandView.AddressOf(NameOf(member.UniqueAddress)));
            members[member.UniqueAddress] = member;
        }
        else
        {
            members.Remove(member.UniqueAddress);
            unreachableTicks.Remove(member.UniqueAddress);
            if (member.UniqueAddress == cluster.SelfUniqueAddress)
                membership.End();
        }
        // One gossip brings several events, and half of them would show an island that never was.
        Timers.StartSingleTimer(nameof(Announce), new Announce(), TimeSpan.FromMilliseconds(50));
    }

    private void Publish()
    {
        if (!members.ContainsKey(cluster.SelfUniqueAddress))
            return;
        string[] byAge = [.. members.Values.Order(Member.AgeOrdering).Select(member => NameOf(member.UniqueAddress))];
        membership.Publish(new IslandView(NameOf(cluster.SelfUniqueAddress), byAge), departed.ToHashSet());
    }

    private void Release(string member)
    {
        departed.Add(IslandView.AddressOf(member));
        foreach (var node in members.Keys.Where(node => NameOf(node) == member && node != cluster.SelfUniqueAddress))
            cluster.Down(node.Address);
    }

    private void Watch()
    {
        // After a sleep or a freeze the others have downed this node, and it must not down them in turn.
        // Only the wall clock goes on while a machine sleeps.
        var now = DateTime.UtcNow;
        if (now - lastTick > timing.FailureTimeout && members.Count > 1)
            membership.End();
        lastTick = now;
        CheckAcknowledged();

        // The failure detector has used the first half of the timeout.
        foreach (var node in unreachableTicks.Keys.ToList())
        {
            if (++unreachableTicks[node] * timing.Tick >= timing.FailureTimeout / 2 && members.ContainsKey(node)
                && !membership.HasEnded)
                cluster.Down(node.Address);
        }
    }

    // If the node that welcomed this one is lost before it tells the others, they answer its heartbeats but ignore its gossip
    // for ever. Akka sees nothing wrong with that, so a node that a reachable member does not count starts afresh.
    private void CheckAcknowledged()
    {
        unacknowledgedTicks = members.Keys.Where(node => node != cluster.SelfUniqueAddress && !unreachableTicks.ContainsKey(node))
            .Select(NameOf)
            .ToDictionary(member => member, member => unacknowledgedTicks.GetValueOrDefault(member) + 1);
        if (unacknowledgedTicks.Values.Any(ticks => ticks * timing.Tick > 2 * timing.FailureTimeout))
            membership.End();
        if (!membership.HasEnded)
            membership.Announce(self => new Presence(self));
    }

    private sealed record Announce;
}

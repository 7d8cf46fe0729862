using Akka.Actor;
using Akka.Cluster;
using static Akka.Cluster.ClusterEvent;

namespace HardcoreSpins.Actors;

/// <summary>The only actor of ours in the cluster's actor system. It passes messages inward, and reports the members.</summary>
internal sealed class Gateway : ReceiveActor
{
    public const string Name = "gateway";

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly int _life;
    private readonly Action<IEvent> _tell;
    private readonly Dictionary<string, Member> _members = [];
    private readonly HashSet<string> _unreachable = [];
    private bool _isAnnouncing;

    public Gateway(int life, Action<IEvent> tell)
    {
        (_life, _tell) = (life, tell);
        Receive<Envelope>(tell);
        Receive<IMemberEvent>(change => Change(change.Member));
        Receive<UnreachableMember>(change => Changed(_unreachable.Add(NameOf(change.Member.UniqueAddress))));
        Receive<ReachableMember>(change => Changed(_unreachable.Remove(NameOf(change.Member.UniqueAddress))));
        Receive<Down>(down => _members.ContainsKey(down.Member), down => _cluster.Down(_members[down.Member].Address));
        Receive<Announce>(_ => Publish());
        _cluster.Subscribe(Self, InitialStateAsEvents, typeof(IMemberEvent), typeof(IReachabilityEvent));
    }

    // Also reached when Akka stops the system by itself.
    protected override void PostStop() => _tell(new LifeEnded(_life));

    private static string NameOf(UniqueAddress node) => $"{node.Address.Host}:{node.Address.Port}#{node.Uid}";

    private void Change(Member member)
    {
        // A node works from the moment that it is welcomed. Going Up needs every member to be reachable, which may take long.
        if (member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up)
            _members[NameOf(member.UniqueAddress)] = member;
        else if (member.UniqueAddress == _cluster.SelfUniqueAddress)
            _tell(new LifeEnded(_life));
        else
            _members.Remove(NameOf(member.UniqueAddress));
        Changed(true);
    }

    // One gossip brings several events, and half of them would show an island that never was.
    private void Changed(bool isNews)
    {
        // Akka's own timers are kept coarse, since they wake an idle node.
        if (isNews && !_isAnnouncing)
            Task.Delay(20).PipeTo(Self, success: () => new Announce());
        _isAnnouncing |= isNews;
    }

    private void Publish()
    {
        _isAnnouncing = false;
        var self = NameOf(_cluster.SelfUniqueAddress);
        _unreachable.IntersectWith(_members.Keys);
        string[] byAge = [.. _members.OrderBy(member => member.Value, Member.AgeOrdering).Select(member => member.Key)];
        if (_members.ContainsKey(self))
            _tell(new Viewed(_life, new IslandView(self, byAge), [.. _unreachable]));
    }

    private sealed record Announce;
}

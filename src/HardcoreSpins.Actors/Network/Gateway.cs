using Akka.Actor;
using Akka.Cluster;
using static Akka.Cluster.ClusterEvent;

namespace HardcoreSpins.Actors;

/// <summary>
/// The only actor of ours in the cluster's actor system, so each life has its own. It passes other nodes' messages inward,
/// and turns Akka's events about single members into views of the whole island.
/// <code>
///   Akka's events ──► _members, _unreachable ──a moment later, if this node is a member──► Viewed
///   this node is downed or removed, or the system stops ─────────────────────────────────► LifeEnded
/// </code>
/// </summary>
internal sealed class Gateway : ReceiveActor
{
    public const string Name = "gateway";

    // One gossip brings several events. A view after only some of them would show an island that never existed.
    private static readonly TimeSpan SettlingTime = TimeSpan.FromMilliseconds(20);

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly int _life;
    private readonly Action<IEvent> _tell;

    // Those that Akka has welcomed and not downed, by HOST:PORT#UID.
    private readonly Dictionary<string, Member> _members = [];

    // Those that some member's heartbeats do not reach. It may list former members until the next view is published.
    private readonly HashSet<string> _unreachable = [];

    // Something has changed since the last view, and exactly one PublishNow is on its way.
    private bool _isViewDue;

    public Gateway(int life, Action<IEvent> tell)
    {
        _life = life;
        _tell = tell;
        Receive<Envelope>(tell);
        Receive<IMemberEvent>(change => NoteStatus(change.Member));
        Receive<UnreachableMember>(change => NoteReachability(change.Member, isReachable: false));
        Receive<ReachableMember>(change => NoteReachability(change.Member, isReachable: true));
        Receive<Down>(DownMember);
        Receive<PublishNow>(_ => PublishView());
        _cluster.Subscribe(Self, InitialStateAsEvents, typeof(IMemberEvent), typeof(IReachabilityEvent));
    }

    // Also reached when Akka stops the system by itself.
    protected override void PostStop() => _tell(new LifeEnded(_life));

    private static string NameOf(UniqueAddress node) => $"{node.Address.Host}:{node.Address.Port}#{node.Uid}";

    private void DownMember(Down down)
    {
        if (_members.TryGetValue(down.Member, out var member))
            _cluster.Down(member.Address);
    }

    private void NoteStatus(Member member)
    {
        // A node works from the moment that it is welcomed. Going Up needs every member to be reachable, which may take long.
        if (member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up)
            _members[NameOf(member.UniqueAddress)] = member;
        else if (member.UniqueAddress == _cluster.SelfUniqueAddress)
            _tell(new LifeEnded(_life));
        else
            _members.Remove(NameOf(member.UniqueAddress));
        PublishSoon();
    }

    private void NoteReachability(Member member, bool isReachable)
    {
        var name = NameOf(member.UniqueAddress);
        var hasChanged = isReachable ? _unreachable.Remove(name) : _unreachable.Add(name);
        if (hasChanged)
            PublishSoon();
    }

    private void PublishSoon()
    {
        if (_isViewDue)
            return;
        _isViewDue = true;
        // Akka's own timers are too coarse for this. They are set that way because they wake an idle node.
        Task.Delay(SettlingTime).PipeTo(Self, success: () => new PublishNow());
    }

    private void PublishView()
    {
        _isViewDue = false;
        _unreachable.IntersectWith(_members.Keys);
        var self = NameOf(_cluster.SelfUniqueAddress);
        if (!_members.ContainsKey(self))
            return;
        string[] byAge = [.. _members.OrderBy(member => member.Value, Member.AgeOrdering).Select(member => member.Key)];
        _tell(new Viewed(_life, new IslandView(self, byAge), [.. _unreachable]));
    }

    private sealed record PublishNow;
}

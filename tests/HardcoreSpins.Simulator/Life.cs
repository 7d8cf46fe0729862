using System.Numerics;

namespace HardcoreSpins.Simulator;

/// <summary>
/// What Akka.Cluster promises, for one actor system. Each member watches three others. Joins, removals and who finds whom
/// unreachable spread by gossip, which a node takes only from those that it counts. Nobody comes back once removed, and two
/// clusters never merge. Unlike Akka, it removes a member as soon as that is downed.
/// </summary>
internal sealed class Life
{
    private const int GossipsPerTick = 2;

    private readonly World _world;
    private readonly NodeProcess _process;
    private readonly int _number;
    private readonly FailureDetector _detector;

    // Stands for the hash of its address and uid, which gives it a place in the ring of heartbeats.
    private readonly int _hash;

    // Akka may or may not go on answering the heartbeats of a node that it has removed.
    private readonly bool _answersTheRemoved;
    private Gossip _gossip = Gossip.Empty;
    private Machine? _joinTarget;
    private double _welcomedAt;

    // These follow from the gossip. The members are empty until this life is welcomed, and then oldest first.
    private Life[] _members = [];
    private Life[] _ring = [];
    private HashSet<Life> _counted = [];
    private HashSet<Machine> _admitted = [];
    private HashSet<Life> _unreachable = [];
    private Life[] _gossipTargets = [];

    public Life(World world, NodeProcess process, int number)
    {
        _world = world;
        _process = process;
        _number = number;
        _detector = new FailureDetector(this, world.Timing);
        _hash = world.Random.Next();
        _answersTheRemoved = world.Chance(0.5);
        Bit = BigInteger.One << world.Lives.Count;
        Name = $"{process.Machine.Name}#{world.Lives.Count}";
        world.Lives.Add(this);
    }

    public string Name { get; }

    /// <summary>Stands for this life in the sets of a <see cref="Gossip"/>.</summary>
    public BigInteger Bit { get; }

    /// <summary>The members that this node itself has downed.</summary>
    public List<Life> Downed { get; } = [];

    private Machine Machine => _process.Machine;

    private bool IsPresent => Machine.Process?.Life == this;

    public bool Admits(Machine machine) => _admitted.Contains(machine);

    public bool Hears(Life sender) => _counted.Contains(sender) || !_gossip.HasRemoved(sender);

    public void Join(Machine target)
    {
        _joinTarget = target;
        TryToJoin();
    }

    public void Down(string member)
    {
        if (Array.Find(_members, life => life.Name == member) is not { } downed)
            return;
        Downed.Add(downed);
        Adopt(_gossip.Removing(downed));
    }

    public void Tick()
    {
        if (_members is [])
        {
            TryToJoin();
            return;
        }
        for (var round = 0; round < GossipsPerTick && _gossipTargets.Length > 0; round++)
            GossipWith(_world.Pick(_gossipTargets));
        if (_detector.Tick(AnswersHeartbeat))
            Adopt(_gossip.Observing(this, _detector.Unreachable));
    }

    private bool Reaches(Life other)
    {
        var loss = Machine.Loss + other.Machine.Loss;
        return other.IsPresent && _world.Network.Connects(Machine, other.Machine) && (loss == 0 || !_world.Chance(loss));
    }

    private bool AnswersHeartbeat(Life other) => Reaches(other) && (other._answersTheRemoved || other.Hears(this));

    private void GossipWith(Life other)
    {
        if (ReferenceEquals(other._gossip, _gossip) || !Reaches(other))
            return;
        if (!other._counted.Contains(this) || other._detector.Unreachable.Contains(this))
            return;
        other.Adopt(other._gossip.Merge(_gossip));
        Adopt(other._gossip);
    }

    private void TryToJoin()
    {
        if (_joinTarget == Machine)
        {
            _welcomedAt = _world.Now;
            Adopt(_gossip.Adding(this));
        }
        if (_joinTarget?.Process?.Life is not { _members: [_, ..] } host || host == this || !Reaches(host))
            return;
        // An earlier life at this address must go first, and Akka removes nobody while a member is unreachable.
        if (Array.Find(host._members, life => life.Machine == Machine) is { } earlier)
        {
            host.Down(earlier.Name);
            return;
        }
        if (host._unreachable.Count > 0 && _world.Lives.Exists(life => life.Machine == Machine && host._gossip.HasRemoved(life)))
            return;
        _welcomedAt = _world.Now;
        host.Adopt(host._gossip.Adding(this));
        Adopt(host._gossip);
    }

    private void Adopt(Gossip gossip)
    {
        if (ReferenceEquals(gossip, _gossip))
            return;
        var haveMembersChanged = gossip.Added != _gossip.Added || gossip.Removed != _gossip.Removed;
        _gossip = gossip;
        if (haveMembersChanged)
            ListMembers();

        // Akka never tells a node that it is unreachable itself.
        var unreachable = gossip.Observations
            .Where(entry => _counted.Contains(entry.Key))
            .SelectMany(entry => entry.Value.Unreachable)
            .Where(life => life != this && _counted.Contains(life))
            .ToHashSet();
        if (!haveMembersChanged && unreachable.SetEquals(_unreachable))
            return;
        _unreachable = unreachable;
        _gossipTargets = Array.FindAll(_members, life => life != this && !unreachable.Contains(life));
        _detector.Regroup(_counted.Contains(this) ? _ring : [], unreachable);
        Publish();
    }

    private void ListMembers()
    {
        var bits = (_gossip.Added & ~_gossip.Removed).ToByteArray();
        bool IsMember(Life life, int index) => index / 8 < bits.Length && (bits[index / 8] >> index % 8 & 1) == 1;

        _members = [.. _world.Lives.Where(IsMember).OrderBy(life => life._welcomedAt)];
        _ring = [.. _members.OrderBy(life => life._hash)];
        _counted = [.. _members];
        _admitted = [.. _members.Select(life => life.Machine)];
    }

    private void Publish()
    {
        var view = new IslandView(Name, Array.ConvertAll(_members, life => life.Name));
        IEvent news = _counted.Contains(this)
            ? new Viewed(_number, view, [.. _unreachable.Select(life => life.Name)])
            : new LifeEnded(_number);
        _process.After(0.01, () => _process.Rejoin(news));
    }
}

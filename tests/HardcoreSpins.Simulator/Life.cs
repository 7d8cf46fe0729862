using System.Numerics;

namespace HardcoreSpins.Simulator;

/// <summary>
/// What Akka.Cluster promises, for one actor system. Joins and removals spread by gossip, which a node takes only from those
/// that it counts. Nobody comes back once removed, and two clusters never merge.
/// </summary>
internal sealed class Life
{
    private readonly World _world;
    private readonly NodeProcess _process;
    private readonly int _number;
    private readonly BigInteger _bit;

    // Akka may or may not go on answering the heartbeats of a node that it has removed.
    private readonly bool _answersTheRemoved;
    private readonly Dictionary<Life, int> _missedHeartbeats = [];
    private BigInteger _added;
    private BigInteger _removed;
    private Life[] _members = [];
    private HashSet<Life> _counted = [];
    private HashSet<Machine> _admitted = [];
    private string[] _unreachable = [];
    private Machine? _target;
    private double _welcomedAt;

    public Life(World world, NodeProcess process, int number)
    {
        (_world, _process, _number, _bit) = (world, process, number, BigInteger.One << world.Lives.Count);
        (Name, _answersTheRemoved) = ($"{process.Machine.Name}#{world.Lives.Count}", world.Chance(0.5));
        world.Lives.Add(this);
    }

    public string Name { get; }

    private Machine Machine => _process.Machine;

    private bool IsPresent => Machine.Process?.Life == this;

    public bool Admits(Machine machine) => _admitted.Contains(machine);

    public bool Hears(Life sender) => _counted.Contains(sender) || (_removed & sender._bit).IsZero;

    public void Join(Machine target)
    {
        _target = target;
        TryToJoin();
    }

    public void Down(string member) => Learn(_added, _removed | (Array.Find(_members, life => life.Name == member)?._bit ?? 0));

    public void Tick()
    {
        if (_members is [])
        {
            TryToJoin();
            return;
        }
        for (var round = 0; round < 2 && _members.Length > 1; round++)
        {
            var other = _world.Pick(_members);
            if ((other._added != _added || other._removed != _removed) && Reaches(other) && other._counted.Contains(this))
            {
                other.Learn(_added, _removed);
                Learn(other._added, other._removed);
            }
        }
        foreach (var other in _members)
        {
            if (other != this && !(Reaches(other) && (other._answersTheRemoved || other.Hears(this))))
                _missedHeartbeats[other] = _missedHeartbeats.GetValueOrDefault(other) + 1;
            else if (_missedHeartbeats.Count > 0)
                _missedHeartbeats.Remove(other);
        }
        if ((_missedHeartbeats.Count > 0 || _unreachable is not []) && !Unreachable().SequenceEqual(_unreachable))
            Publish();
    }

    private bool Reaches(Life other) => other.IsPresent && _world.Network.Connects(Machine, other.Machine)
        && (Machine.Loss + other.Machine.Loss == 0 || !_world.Chance(Machine.Loss + other.Machine.Loss));

    private void TryToJoin()
    {
        if (_target == Machine)
        {
            _welcomedAt = _world.Now;
            Learn(_bit, 0);
        }
        if (_target?.Process?.Life is not { _members: [_, ..] } host || host == this || !Reaches(host))
            return;
        // An earlier life at this address must go first, and Akka removes nobody while a member is unreachable.
        if (Array.Find(host._members, life => life.Machine == Machine) is { } earlier)
            host.Down(earlier.Name);
        else if (host._unreachable is []
            || !_world.Lives.Exists(life => life.Machine == Machine && !(host._removed & life._bit).IsZero))
        {
            _welcomedAt = _world.Now;
            host.Learn(_bit, 0);
            Learn(host._added, host._removed);
        }
    }

    private void Learn(BigInteger added, BigInteger removed)
    {
        if ((_added | added, _removed | removed) == (_added, _removed))
            return;
        (_added, _removed) = (_added | added, _removed | removed);
        var bits = (_added & ~_removed).ToByteArray();
        _members = [.. _world.Lives.Where((_, i) => i / 8 < bits.Length && (bits[i / 8] >> i % 8 & 1) == 1)
            .OrderBy(life => life._welcomedAt)];
        (_counted, _admitted) = ([.. _members], [.. _members.Select(life => life.Machine)]);
        Publish();
    }

    private IEnumerable<string> Unreachable() => _missedHeartbeats
        .Where(missed => missed.Value > _world.Timing.TimeoutTicks / 2 && _counted.Contains(missed.Key))
        .Select(missed => missed.Key.Name);

    private void Publish()
    {
        _unreachable = [.. Unreachable()];
        IEvent news = _counted.Contains(this)
            ? new Viewed(_number, new IslandView(Name, Array.ConvertAll(_members, life => life.Name)), _unreachable)
            : new LifeEnded(_number);
        _process.After(0.01, () => _process.Rejoin(news));
    }
}

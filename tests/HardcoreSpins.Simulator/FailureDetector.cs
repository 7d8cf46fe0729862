namespace HardcoreSpins.Simulator;

/// <summary>
/// Akka's heartbeats, as one member sends them. The members stand in a ring in the order of a hash, and each watches the next
/// three that are not known to be unreachable. So it gets to a fourth only after it has given up on one of those.
/// </summary>
internal sealed class FailureDetector(Life self, Timing timing)
{
    private const int Watched = 3;

    // For each watched member, the ticks since it last answered.
    private Dictionary<Life, int> _silentTicks = [];

    /// <summary>The members that this one itself finds unreachable. It goes on watching them, wherever they stand.</summary>
    public Life[] Unreachable { get; private set; } = [];

    // Akka starts its clock for a member only after a first heartbeat was due, and then assumes a generous interval.
    private int FirstHeartbeatTicks => timing.IdleTicks - 1;

    /// <param name="ring">All members, in the order of their hashes.</param>
    /// <param name="flagged">Those that any member is known to find unreachable.</param>
    public void Regroup(Life[] ring, IReadOnlySet<Life> flagged)
    {
        var place = Array.IndexOf(ring, self);
        var watched = new List<Life>();
        var reachable = 0;
        for (var step = 1; step < ring.Length && reachable < Watched; step++)
        {
            var next = ring[(place + step) % ring.Length];
            var isReachable = !flagged.Contains(next);
            if (isReachable || watched.Count < Watched)
                watched.Add(next);
            if (isReachable)
                reachable++;
        }
        _silentTicks = watched.Union(Unreachable.Intersect(ring))
            .ToDictionary(member => member, member => _silentTicks.GetValueOrDefault(member, -FirstHeartbeatTicks));
    }

    /// <summary>Sends a heartbeat to each watched member. Returns whether <see cref="Unreachable"/> has changed.</summary>
    public bool Tick(Func<Life, bool> answers)
    {
        var unreachable = new List<Life>();
        foreach (var member in _silentTicks.Keys)
        {
            _silentTicks[member] = answers(member) ? 0 : _silentTicks[member] + 1;
            if (_silentTicks[member] > timing.TimeoutTicks / 2)
                unreachable.Add(member);
        }
        if (unreachable.Count == Unreachable.Length && unreachable.TrueForAll(Unreachable.Contains))
            return false;
        Unreachable = [.. unreachable];
        return true;
    }
}

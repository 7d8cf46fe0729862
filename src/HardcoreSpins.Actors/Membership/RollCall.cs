namespace HardcoreSpins.Actors;

/// <summary>
/// Finds out at once who is still there when many members may have failed together. Akka alone would find them three at a
/// time, since each node sends heartbeats to only three. A node calls the roll only while it misses a neighbour, so a healthy
/// cluster pays nothing. However an island is cut, each part has some node with a neighbour on the other side.
/// </summary>
/// <param name="ask">Asks the node at an address for a sign of life.</param>
internal sealed class RollCall(Timing timing, Action<string> ask)
{
    // The members that have been asked and have not answered since, each with the tick of the first such question.
    private readonly Dictionary<string, long> _askedAt = [];
    private long _tick;
    private long _nextCallAt;

    // The last tick at which Akka reported any member as unreachable.
    private long _unreachableSeenAt = -1;

    /// <summary>The members that have left a question unanswered for longer than a busy node would.</summary>
    public IEnumerable<string> Silent => _askedAt.Keys.Where(IsSilent);

    public bool IsSilent(string member) => _tick - _askedAt.GetValueOrDefault(member, _tick) > Timing.SilenceTicks;

    /// <summary>Stops waiting for a member, because it has answered or has gone.</summary>
    public void Excuse(string member) => _askedAt.Remove(member);

    /// <summary>Asks these members, unless they were all asked lately.</summary>
    public void Call(IEnumerable<string> members)
    {
        if (_tick < _nextCallAt)
            return;
        _nextCallAt = _tick + timing.IdleTicks;
        foreach (var member in members)
        {
            if (_askedAt.TryAdd(member, _tick))
                ask(IslandView.AddressOf(member));
        }
    }

    /// <summary>Repeats the open questions, and returns the members that have now been silent for the whole timeout.</summary>
    /// <param name="isAnyUnreachable">Whether Akka reports any member as unreachable now.</param>
    public List<string> Tick(bool isAnyUnreachable)
    {
        _tick++;
        if (isAnyUnreachable)
            _unreachableSeenAt = _tick;

        var lost = new List<string>();
        foreach (var (member, askedAt) in _askedAt.ToList())
        {
            // If Akka has missed nobody all this time, only the link to this member is broken. Downing would not mend that.
            var hasAkkaMissedSomeone = _unreachableSeenAt >= askedAt;
            if (_tick - askedAt < timing.TimeoutTicks)
                ask(IslandView.AddressOf(member));
            else if (hasAkkaMissedSomeone)
                lost.Add(member);
            else
                Excuse(member);
        }
        return lost;
    }
}

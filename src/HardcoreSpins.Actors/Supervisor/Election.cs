namespace HardcoreSpins.Actors;

/// <summary>
/// Finds a sweep's supervisor: the oldest member that answers reports. A silent one is passed over long before it is downed,
/// and takes over again with its next answer. Two supervisors for a moment cost a little work, and nothing else.
/// </summary>
internal sealed class Election(string self)
{
    private readonly HashSet<string> _passedOver = [];
    private IReadOnlyList<string> _byAge = [];
    private int? _unansweredTicks;

    public string SupervisorName { get => field ?? self; private set; }

    /// <summary>The supervisor has left a report unanswered for a whole tick.</summary>
    public bool IsLate => _unansweredTicks > 1;

    /// <summary>The supervisor, and the older members that were passed over.</summary>
    public IEnumerable<string> Candidates => _byAge.TakeWhile(name => name != SupervisorName).Append(SupervisorName);

    public void Regroup(IReadOnlyList<string> byAge)
    {
        _byAge = byAge;
        _passedOver.IntersectWith(byAge);
        Elect();
    }

    public void Reported() => _unansweredTicks ??= 0;

    public void Answered(string name)
    {
        if (_passedOver.Remove(name))
            Elect();
        if (name == SupervisorName)
            _unansweredTicks = null;
    }

    public void PassOver(string name)
    {
        if (name != self && Candidates.Contains(name) && _passedOver.Add(name))
            Elect();
    }

    public void Tick()
    {
        if (++_unansweredTicks > Timing.SilenceTicks)
            PassOver(SupervisorName);
    }

    private void Elect()
    {
        var oldest = _byAge.First(name => !_passedOver.Contains(name));
        (SupervisorName, _unansweredTicks) = (oldest, oldest == SupervisorName ? _unansweredTicks : null);
    }
}

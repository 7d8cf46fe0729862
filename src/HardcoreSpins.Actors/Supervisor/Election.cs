namespace HardcoreSpins.Actors;

/// <summary>
/// Finds a sweep's supervisor: the oldest member that has not been passed over. Each node decides this for itself, with no
/// vote. Two supervisors for a moment cost a little work, and nothing else.
/// <code>
///   supervisor ──leaves reports unanswered for a few ticks, or says that it lacks the sweep──► passed over
///        ▲                                                                                         │
///        └────────────────────answers again, and no older member answers───────────────────────────┘
/// </code>
/// So a silent supervisor is replaced long before it is downed.
/// </summary>
internal sealed class Election
{
    private readonly string _self;

    // Members that would supervise if they answered. This node is never among them, so there always is a supervisor.
    private readonly HashSet<string> _passedOver = [];

    // The addresses of the members, oldest first.
    private IReadOnlyList<string> _byAge = [];

    // The ticks since the first report that the present supervisor has not answered. Null if it has answered all.
    private int? _unansweredTicks;

    public Election(string self)
    {
        _self = self;
        SupervisorName = self;
    }

    public string SupervisorName { get; private set; }

    /// <summary>The supervisor has left a report unanswered for a whole tick.</summary>
    public bool IsLate => _unansweredTicks > 1;

    /// <summary>The supervisor, and the older members that were passed over. All get reports, so that they can answer.</summary>
    public IEnumerable<string> Candidates => _byAge.TakeWhile(name => name != SupervisorName).Append(SupervisorName);

    /// <param name="byAge">The members, oldest first. This node is among them.</param>
    public void Regroup(IReadOnlyList<string> byAge)
    {
        _byAge = byAge;
        _passedOver.IntersectWith(byAge);
        Elect();
    }

    /// <summary>This node has sent a report.</summary>
    public void Reported() => _unansweredTicks ??= 0;

    /// <summary>A member has sent a grant.</summary>
    public void Answered(string name)
    {
        if (_passedOver.Remove(name))
            Elect();
        if (name == SupervisorName)
            _unansweredTicks = null;
    }

    public void PassOver(string name)
    {
        if (name == _self || !Candidates.Contains(name))
            return;
        if (_passedOver.Add(name))
            Elect();
    }

    public void Tick()
    {
        if (_unansweredTicks is null)
            return;
        _unansweredTicks++;
        if (_unansweredTicks > Timing.SilenceTicks)
            PassOver(SupervisorName);
    }

    private void Elect()
    {
        var oldest = _byAge.First(name => !_passedOver.Contains(name));
        if (oldest == SupervisorName)
            return;
        SupervisorName = oldest;
        _unansweredTicks = null;
    }
}

namespace HardcoreSpins.Actors;

/// <summary>Tells the user which nodes come and go, and remembers those that went. No decision depends on it.</summary>
internal sealed class Roster(string self, Timing timing, Action<ICommand> emit)
{
    // The nodes that the user was last told are there. None of them is in Gone.
    private readonly HashSet<string> _present = [self];

    // Those of them that are no members now, each with the ticks since it was. While islands merge, nodes are out of sight for
    // a moment, so the user hears of a loss only after a timeout.
    private readonly Dictionary<string, int> _missingTicks = [];
    private string? _oldestMember;

    /// <summary>The nodes that were members, and why they are not. A new dictionary after each change.</summary>
    public IReadOnlyDictionary<string, NodeState> Gone { get; private set; } = new Dictionary<string, NodeState>();

    /// <param name="members">Oldest first.</param>
    /// <param name="silent">Those that did not answer until now. If one of them has gone, it is reported at once.</param>
    public void NoteMembers(IReadOnlyList<string> members, IEnumerable<string> silent)
    {
        foreach (var name in members)
        {
            _missingTicks.Remove(name);
            if (_present.Add(name))
                ReportJoined(name);
        }
        foreach (var name in _present.Except(members))
            _missingTicks.TryAdd(name, 0);
        foreach (var name in silent.Where(_missingTicks.ContainsKey).ToList())
            ReportLost(name);

        var wasAnotherOldest = _oldestMember is not null && _oldestMember != self;
        _oldestMember = members[0];
        if (wasAnotherOldest && _oldestMember == self)
            emit(new Say(Severity.Notice, "this node now supervises"));
    }

    public void Hear(string name, Farewell farewell)
    {
        if (farewell.WillReturn || !_present.Contains(name))
            return;
        if (farewell.Failure is { } reason)
            ReportGone(name, NodeState.Failed, Severity.Warning, $"failed, and its points go on elsewhere: {reason}");
        else
            ReportGone(name, NodeState.Left, Severity.Notice, "left");
    }

    public void Forget(Func<string, bool> isRetired)
    {
        if (Gone.Keys.Any(isRetired))
            Gone = Gone.Where(gone => !isRetired(gone.Key)).ToDictionary();
    }

    public void Tick()
    {
        foreach (var name in _missingTicks.Keys.ToList())
        {
            _missingTicks[name]++;
            if (_missingTicks[name] > timing.TimeoutTicks)
                ReportLost(name);
        }
    }

    private void ReportJoined(string name)
    {
        Gone = GoneExcept(name).ToDictionary();
        emit(new Say(Severity.Notice, $"node {name} joined"));
    }

    private void ReportLost(string name) =>
        ReportGone(name, NodeState.Lost, Severity.Warning, "was lost; its points go on elsewhere");

    private void ReportGone(string name, NodeState state, Severity severity, string text)
    {
        _present.Remove(name);
        _missingTicks.Remove(name);
        Gone = GoneExcept(name).Append(new(name, state)).ToDictionary();
        emit(new Say(severity, $"node {name} {text}"));
    }

    private IEnumerable<KeyValuePair<string, NodeState>> GoneExcept(string name) => Gone.Where(gone => gone.Key != name);
}

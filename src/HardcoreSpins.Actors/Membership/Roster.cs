namespace HardcoreSpins.Actors;

/// <summary>Tells the user which nodes come and go, and remembers those that went.</summary>
internal sealed class Roster(string self, Timing timing, Action<ICommand> emit)
{
    private readonly HashSet<string> _present = [self];

    // While islands merge, nodes are out of sight for a moment. That is no loss.
    private readonly Dictionary<string, int> _missingTicks = [];
    private string? _oldest;

    /// <summary>A new dictionary after each change.</summary>
    public IReadOnlyDictionary<string, NodeState> Gone { get; private set; } = new Dictionary<string, NodeState>();

    /// <param name="silent">Those that were unreachable until now.</param>
    public void Seen(IReadOnlyList<string> members, IEnumerable<string> silent)
    {
        foreach (var name in members)
        {
            _missingTicks.Remove(name);
            if (_present.Add(name))
                Note(name, NodeState.Up, Severity.Notice, "joined");
        }
        foreach (var name in _present.Except(members))
            _missingTicks.TryAdd(name, 0);
        silent.Where(_missingTicks.ContainsKey).ToList().ForEach(Lose);
        if (_oldest is not null && _oldest != self && members[0] == self)
            emit(new Say(Severity.Notice, "this node now supervises"));
        _oldest = members[0];
    }

    public void Hear(string name, Farewell farewell)
    {
        if (farewell.WillReturn || !_present.Contains(name))
            return;
        if (farewell.Failure is { } reason)
            Note(name, NodeState.Failed, Severity.Warning, $"failed, and its points go on elsewhere: {reason}");
        else
            Note(name, NodeState.Left, Severity.Notice, "left");
    }

    public void Forget(Func<string, bool> isRetired)
    {
        if (Gone.Keys.Any(isRetired))
            Gone = Gone.Where(gone => !isRetired(gone.Key)).ToDictionary();
    }

    public void Tick() => _missingTicks.Keys.ToList().FindAll(name => ++_missingTicks[name] > timing.TimeoutTicks).ForEach(Lose);

    private void Lose(string name) => Note(name, NodeState.Lost, Severity.Warning, "was lost; its points go on elsewhere");

    private void Note(string name, NodeState state, Severity severity, string text)
    {
        if (state != NodeState.Up)
        {
            _present.Remove(name);
            _missingTicks.Remove(name);
        }
        Gone = Gone.Where(gone => gone.Key != name).Append(new(name, state)).Where(gone => gone.Value != NodeState.Up)
            .ToDictionary();
        emit(new Say(severity, $"node {name} {text}"));
    }
}

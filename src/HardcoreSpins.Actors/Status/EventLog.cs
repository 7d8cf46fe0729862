namespace HardcoreSpins.Actors;

/// <summary>Passes events to the user and keeps the latest. Any thread may call it.</summary>
internal sealed class EventLog(Action<RunEvent>? listener)
{
    private const int Kept = 50;
    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(10);

    private readonly Lock _gate = new();
    private readonly Dictionary<string, DateTimeOffset> _lastSaid = [];

    public IReadOnlyList<RunEvent> Latest { get; private set; } = [];

    public void Add(Severity severity, string text)
    {
        var added = new RunEvent(DateTimeOffset.UtcNow, severity, text);
        lock (_gate)
            Latest = [.. Latest.TakeLast(Kept - 1), added];
        listener?.Invoke(added);
    }

    public void Add(Say say)
    {
        if (say.MayRecur)
            AddSparingly(say.Severity, say.Text);
        else
            Add(say.Severity, say.Text);
    }

    public void Add(SweepChanges? changes)
    {
        if (changes is not null)
            Add(changes.Shrinks ? Severity.Warning : Severity.Notice, changes.ToString());
    }

    /// <summary>For what a stranger or a misconfigured node can cause again and again.</summary>
    public void AddSparingly(Severity severity, string text)
    {
        lock (_gate)
        {
            foreach (var (old, _) in _lastSaid.Where(said => DateTimeOffset.UtcNow - said.Value > Silence).ToList())
                _lastSaid.Remove(old);
            if (_lastSaid.Count >= Kept || !_lastSaid.TryAdd(text, DateTimeOffset.UtcNow))
                return;
        }
        Add(severity, text);
    }
}

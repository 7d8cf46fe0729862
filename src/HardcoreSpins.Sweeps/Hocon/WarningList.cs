namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>Things that are valid but may not be meant. Only the first few are kept, each once.</summary>
internal sealed class WarningList
{
    private const int MostShown = 10;
    private readonly List<string> _messages = [];

    public IReadOnlyList<string> Messages => _messages;

    public void Add(Place place, string message)
    {
        var text = $"{place}: {message}";
        if (_messages.Contains(text))
            return;
        if (_messages.Count < MostShown)
            _messages.Add(text);
        else if (_messages.Count == MostShown)
            _messages.Add($"{place.Origin}: there are more warnings, which are not shown");
    }
}

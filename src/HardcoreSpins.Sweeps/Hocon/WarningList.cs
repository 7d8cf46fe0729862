namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>Things that are valid but may not be meant. Only the first few are kept, each once.</summary>
internal sealed class WarningList
{
    private const int Most = 10;
    private readonly List<string> messages = [];

    public IReadOnlyList<string> Messages => messages;

    public void Add(Place place, string message)
    {
        var text = $"{place}: {message}";
        if (messages.Count < Most && !messages.Contains(text))
            messages.Add(text);
        else if (messages.Count == Most && !messages.Contains(text))
            messages.Add($"{place.Origin}: there are more warnings, which are not shown");
    }
}

namespace HardcoreSpins.Actors;

/// <summary>What decides a sweep's place in the queue.</summary>
internal interface ITakesTurns
{
    string Name { get; }

    int Priority { get; }

    long SubmittedAt { get; }
}

internal static class Turns
{
    /// <summary>Higher priority first, and then the earlier submission.</summary>
    public static IEnumerable<T> InTurn<T>(this IEnumerable<T> sweeps) where T : ITakesTurns => sweeps
        .OrderByDescending(sweep => sweep.Priority)
        .ThenBy(sweep => sweep.SubmittedAt)
        .ThenBy(sweep => sweep.Name, StringComparer.Ordinal);
}

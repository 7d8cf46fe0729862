namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// Marks the reading of a user's file, as against a text that was stored or sent. Only then are starts tried: a stored sweep must
/// stay readable, even if a point of it has none.
/// </summary>
/// <param name="RunDirectoryOf">Given the sweep's name, where its run would be. Null if the sweep is meant for no run.</param>
internal sealed record FileReading(Func<string, string>? RunDirectoryOf)
{
    /// <summary>The graph that the sweep's run has stored for a path, and that run's directory; null if it has none.</summary>
    public (EdgeFile File, string Directory)? FindStored(string sweepName, string path)
    {
        if (RunDirectoryOf?.Invoke(sweepName) is not { } directory || !RunStore.Exists(directory))
            return null;
        using var store = RunStore.OpenReadOnly(directory);
        return Array.Find(store.Record!.EdgeFiles, file => file.Path == path) is { } stored ? (stored, directory) : null;
    }
}

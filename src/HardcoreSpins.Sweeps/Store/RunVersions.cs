namespace HardcoreSpins.Sweeps;

/// <summary>The versions of the program that have worked on a run, in the order in which they came to it.</summary>
internal static class RunVersions
{
    /// <summary>Stands for versions that left no record, or whose record is damaged.</summary>
    public const string Unrecorded = "unrecorded";

    private const string Note = "versions";

    public static IReadOnlyList<string> Of(RunStore store)
    {
        if (Noted(store) is { } noted)
            return noted;
        return store.Record is null ? [] : [Unrecorded];
    }

    /// <summary>They are saved by the store's next commit, so a command that is refused leaves no trace.</summary>
    public static void Add(RunStore store, params IEnumerable<string> versions)
    {
        string[] all = [.. Of(store).Union(versions)];
        if (Noted(store)?.Length != all.Length)
            store.Notes.Write(Note, all);
    }

    private static string[]? Noted(RunStore store)
    {
        try
        {
            return store.Notes.Read<string[]>(Note);
        }
        catch (StoreException failure) when (failure.IsDamage)
        {
            // No result depends on this note, so its loss must not keep anyone from the bins.
            return null;
        }
    }
}

namespace HardcoreSpins.Actors;

/// <summary>
/// The notes in the store of a pool's queue. Each sweep has notes of its own, so that a change writes a page or two, however
/// long the queue is. docs/store.md lists them.
/// </summary>
internal static class PoolNotes
{
    public const string Retirements = "retired peers";
    public const string RemovedSubmissions = "removed submissions";

    /// <summary>The nodes and the events. Release d5940e0 also had the sweeps in it.</summary>
    public const string Status = "pool status";

    public const string EntryPrefix = "queued sweep ";
    public const string SummaryPrefix = "summary of sweep ";
    public const string SweepStatusPrefix = "status of sweep ";

    /// <summary>Holds the name of a removed sweep, until its directory has been deleted.</summary>
    public const string DeletionPrefix = "deletion of sweep ";

    // Release d5940e0 kept the whole queue in one note, and all summaries in another.
    private const string OldQueue = "queue";
    private const string OldSummaries = "finished sweeps";

    /// <summary>A name may hold any character and be of any length, so its hash stands for it.</summary>
    public static string Of(string prefix, string sweep) => $"{prefix}{Packing.Hash(sweep):x16}";

    /// <summary>By the sweep's directory, since that is what a command may know it by.</summary>
    public static string StatusOf(string directoryName) => Of(SweepStatusPrefix, directoryName);

    public static SweepQueue ReadQueue(NoteTable notes) => notes.Read<SweepQueue>(OldQueue)
        ?? SweepQueue.Empty.With(new SweepQueue(
            [.. notes.ReadAll<QueueEntry>(EntryPrefix)], notes.Read<Retirement[]>(Retirements) ?? [],
            notes.Read<ulong[]>(RemovedSubmissions)));

    public static QueueEntry? ReadEntry(NoteTable notes, string sweep) =>
        notes.Read<QueueEntry>(Of(EntryPrefix, sweep)) ?? notes.Read<SweepQueue>(OldQueue)?.Find(sweep);

    public static SweepSummary[] ReadSummaries(NoteTable notes) =>
        notes.Read<SweepSummary[]>(OldSummaries) ?? [.. notes.ReadAll<SweepSummary>(SummaryPrefix)];

    /// <summary>Writes what has changed between two queues.</summary>
    public static void Write(NoteStore store, SweepQueue queue, SweepQueue before)
    {
        var oldStamps = before.Entries.ToDictionary(entry => entry.Name, entry => entry.Stamp);
        foreach (var entry in queue.Entries)
        {
            if (!oldStamps.Remove(entry.Name, out var stamp) || stamp != entry.Stamp)
                store.Write(Of(EntryPrefix, entry.Name), entry);
        }
        foreach (var gone in oldStamps.Keys)
            store.Delete(Of(EntryPrefix, gone));
        if (!queue.Retirements.SequenceEqual(before.Retirements))
            store.Write(Retirements, queue.Retirements);
        if (queue.Removed.Length != before.Removed.Length)
            store.Write(RemovedSubmissions, queue.Removed);
    }

    /// <summary>
    /// Splits the two notes of release d5940e0, if they are there. The store's next commit saves all of that at once.
    /// </summary>
    public static void Migrate(NoteStore store)
    {
        if (store.Saved.Read<SweepQueue>(OldQueue) is not { } queue)
            return;
        Write(store, queue, before: SweepQueue.Empty);
        foreach (var summary in ReadSummaries(store.Saved))
            store.Write(Of(SummaryPrefix, summary.Name), summary);
        store.Delete(OldQueue);
        store.Delete(OldSummaries);
    }
}

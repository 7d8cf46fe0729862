namespace HardcoreSpins.Actors;

/// <summary>
/// A pool's directory as any process may read it: a run directory for each sweep, and the queue in a folder that no sweep can
/// be named after.
/// </summary>
internal static class PoolDirectory
{
    public const string FolderName = ".pool";

    public static string FolderOf(string pool) => Path.Combine(pool, FolderName);

    public static string OfSweep(string pool, string sweep) => Path.Combine(pool, DirectoryNames.For(sweep));

    /// <summary>An empty file, which even a full disk has room for. While it is there, the saved status is out of date.</summary>
    public static string FullDiskMarkerOf(string pool) => Path.Combine(FolderOf(pool), "disk-is-full");

    /// <summary>An empty name, as a script's unset variable gives, would mean the current directory.</summary>
    public static string Named(string pool) =>
        pool == "" ? throw new BadInputException("the name of the pool's directory is empty") : pool;

    public static bool IsPool(string directory) => HasStore(FolderOf(directory));

    public static bool HasStore(string directory) => File.Exists(Path.Combine(directory, RunStore.FileName));

    /// <summary>The directory above this one, if that is a pool's.</summary>
    public static string? Above(string directory) =>
        Path.GetDirectoryName(FullPathOf(directory)) is { } parent && IsPool(parent) ? parent : null;

    /// <summary>The status as the pool's node last saved it, whether or not that is running.</summary>
    public static PoolStatus ReadStatus(string pool) =>
        ReadStatus(pool, notes => notes.ReadAll<QueuedSweep>(PoolNotes.SweepStatusPrefix), isWanted: _ => true);

    /// <summary>The same with only the sweep in this directory, if there is one. That is much quicker in a long queue.</summary>
    public static PoolStatus ReadStatus(string pool, string directoryName) => ReadStatus(
        pool, notes => notes.Read<QueuedSweep>(PoolNotes.StatusOf(directoryName)) is { } sweep ? [sweep] : [],
        isWanted: sweep => DirectoryNames.For(sweep.Name) == directoryName);

    /// <summary>The sweep of a pool's queue to which this directory belongs, if any.</summary>
    public static QueuedSweep? SweepIn(string directory) => StatusAround(directory)?.Sweeps.FirstOrDefault();

    /// <summary>Whether this is the directory of a sweep that a running node will work on when its turn comes.</summary>
    public static bool IsWaitingForItsTurn(string directory)
    {
        try
        {
            return StatusAround(directory) is { IsServed: true, Sweeps: [{ State: SweepState.Queued or SweepState.Running }] };
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            // A damaged queue must not hide a sweep that is whole.
            return false;
        }
    }

    public static QueueEntry? ReadEntry(string pool, string sweep) => Read(pool, notes => PoolNotes.ReadEntry(notes, sweep));

    /// <summary>The bins that have reached a sweep's disk, as far as they can be read.</summary>
    public static long CountSavedBins(string pool, string sweep)
    {
        try
        {
            using var store = RunStore.OpenReadOnly(OfSweep(pool, sweep));
            return StoredStatus.CountBins(store, store.Sweep);
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException or BadInputException)
        {
            return 0;
        }
    }

    private static string FullPathOf(string directory) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(directory));

    private static PoolStatus? StatusAround(string directory) =>
        Above(directory) is { } pool ? ReadStatus(pool, Path.GetFileName(FullPathOf(directory))) : null;

    private static PoolStatus ReadStatus(
        string pool, Func<NoteTable, List<QueuedSweep>> readSweeps, Func<QueuedSweep, bool> isWanted)
    {
        var isServed = RunLock.IsHeld(FolderOf(pool));
        var status = Read(pool, notes =>
        {
            var saved = notes.Read<PoolStatus>(PoolNotes.Status) ?? PoolStatus.Empty;
            var isOfReleasedFormat = saved.Sweeps.Length > 0;
            var sweeps = isOfReleasedFormat ? saved.Sweeps.Where(isWanted) : readSweeps(notes).InTurn();
            return saved with { Sweeps = [.. sweeps] };
        }) ?? PoolStatus.Empty;

        var marker = new FileInfo(FullDiskMarkerOf(pool));
        var isUpToDate = isServed && !marker.Exists;
        var fullDisk = new RunEvent(marker.LastWriteTimeUtc, Severity.Warning, PoolHome.FullDiskWarning);
        return new PoolStatus(
            Array.ConvertAll(status.Sweeps, sweep => AsOnDisk(pool, sweep, isUpToDate)),
            isUpToDate ? status.Nodes : [],
            marker.Exists ? [.. status.Events, fullDisk] : status.Events)
        {
            IsServed = isServed,
        };
    }

    /// <summary>Corrects what the node could not know when it last saved the status.</summary>
    private static QueuedSweep AsOnDisk(string pool, QueuedSweep sweep, bool isUpToDate)
    {
        if (sweep.State == SweepState.Complete && !HasStore(OfSweep(pool, sweep.Name)))
            return sweep with { State = SweepState.Failed, BinsDone = 0, Reason = SweepSummary.DeletedReason };
        if (isUpToDate || sweep.State != SweepState.Running)
            return sweep;
        // The count included bins that the workers had yet to save.
        var saved = Math.Min(sweep.BinsTotal, CountSavedBins(pool, sweep.Name));
        return sweep with { State = SweepState.Queued, BinsDone = saved, Eta = null };
    }

    /// <summary>Reads the notes as they are at one moment. Null if the node has saved nothing yet.</summary>
    private static T? Read<T>(string pool, Func<NoteTable, T?> read) where T : class => Overlaps.Retry(() =>
    {
        using var database = new Database(Path.Combine(FolderOf(pool), RunStore.FileName), writable: false);
        database.FreezeInPlace();
        return Schema.Exists(database) ? read(new NoteTable(database)) : null;
    });
}

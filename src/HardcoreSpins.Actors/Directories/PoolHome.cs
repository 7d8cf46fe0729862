using System.Collections.Concurrent;

namespace HardcoreSpins.Actors;

/// <summary>
/// A pool's directory: a run directory for each sweep, and the queue in a folder that no sweep can be named after.
/// </summary>
internal sealed class PoolHome : IHome
{
    private const string FolderName = ".pool";
    private const string QueueNote = "queue";
    private const string EndingsNote = "finished sweeps";
    private const string StatusNote = "pool status";

    private readonly string _directory;
    private readonly EventLog _events;
    private readonly Patience _patience;
    private readonly Action<RunStore, RunStatus> _closed;
    private readonly StatusWriter _statusWriter;
    private readonly ConcurrentDictionary<string, StatusBoard> _boards = [];
    private volatile SweepQueue _queue = SweepQueue.Empty;
    private volatile string[] _versionsMet = [];

    /// <param name="closed">Called with a sweep's store and its last status, before the store is released.</param>
    public PoolHome(string directory, EventLog events, Patience patience, Action<RunStore, RunStatus> closed)
    {
        if (File.Exists(Path.Combine(Named(directory), RunStore.FileName)))
            throw new BadInputException($"{directory} holds a run, and a pool needs a directory of its own");
        (_directory, _events, _patience, _closed) = (directory, events, patience, closed);
        Store = RunStore.OpenWritable(FolderOf(directory), patience);
        _statusWriter = new StatusWriter(Store, StatusNote);
    }

    public RunStore Store { get; }

    public PoolStatus Status { get; private set; } = new([], [], []);

    public static string FolderOf(string pool) => Path.Combine(pool, FolderName);

    /// <summary>An empty name, as a script's unset variable gives, would mean the current directory.</summary>
    public static string Named(string pool) =>
        pool == "" ? throw new BadInputException("the name of the pool's directory is empty") : pool;

    public static bool IsPool(string directory) => File.Exists(Path.Combine(FolderOf(directory), RunStore.FileName));

    public static string DirectoryOf(string pool, string sweep) => Path.Combine(pool, DirectoryNames.For(sweep));

    /// <summary>The status as the pool's node last saved it, whether or not that is running.</summary>
    public static PoolStatus ReadStatus(string pool)
    {
        var isServed = RunLock.IsHeld(FolderOf(pool));
        using var database = new Database(Path.Combine(FolderOf(pool), RunStore.FileName), writable: false);
        var status = (Schema.Exists(database) ? new NoteTable(database).Read<PoolStatus>(StatusNote) : null) ?? new([], [], []);
        return isServed ? status with { IsServed = true } : status.Stopped();
    }

    /// <summary>The directory above this one, if that is a pool's.</summary>
    public static string? Above(string directory) =>
        Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(directory))) is { } parent && IsPool(parent)
            ? parent
            : null;

    /// <summary>The sweep of a pool's queue to which this directory belongs, if any.</summary>
    public static QueuedSweep? SweepIn(string directory)
    {
        var name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(directory)));
        return Above(directory) is { } pool
            ? Array.Find(ReadStatus(pool).Sweeps, sweep => DirectoryNames.For(sweep.Name) == name)
            : null;
    }

    /// <summary>Null unless the sweep is open. Any thread may ask.</summary>
    public RunStatus? StatusOf(string sweep) => _boards.GetValueOrDefault(sweep)?.Current;

    public (SweepQueue? Queue, Ending[] Endings) Load()
    {
        _queue = Store.Notes.Read<SweepQueue>(QueueNote) ?? SweepQueue.Empty;
        // A sweep whose directory was deleted while the node was down is copied or computed again.
        var endings = (Store.Notes.Read<Ending[]>(EndingsNote) ?? [])
            .Where(ending => File.Exists(Path.Combine(DirectoryOf(_directory, ending.Name), RunStore.FileName)));
        return (_queue, [.. endings]);
    }

    public void Save(object state)
    {
        if (state is SaveQueue(var queue))
            Store.Notes.Write(QueueNote, _queue = queue);
        if (state is SaveEndings(var endings))
            Store.Notes.Write(EndingsNote, endings);
        if (state is VersionMet(var version))
            _versionsMet = [.. _versionsMet, version];
        if (state is PoolStatus status)
            _statusWriter.Write(Status = status with { IsServed = true }, status with { Nodes = StatusWriter.Gist(status.Nodes) });
        Store.CommitIfFree();
    }

    public void Flush() => Store.Commit();

    public (SweepRecord Record, QueueEntry? Old, SweepChanges? Changes) Check(Sweep sweep)
    {
        var (old, directory) = (_queue.Find(sweep.Name), DirectoryOf(_directory, sweep.Name));
        if (old is null && File.Exists(directory))
            throw new BadInputException($"the sweep needs the directory {directory}, but that is a file: give it another name");
        if (old is null && Array.Find(_queue.Entries, other => IsSame(other.Name, sweep.Name)) is { } owner)
            throw new BadInputException(DirectoryOf(_directory, owner.Name) == directory
                ? $"{directory} is the directory of the sweep '{owner.Name}': give this one another name"
                : $"the pool has a sweep '{owner.Name}', and names must differ by more than their case");
        using var store = RunStore.Exists(directory) ? RunStore.OpenReadOnly(directory) : null;
        var record = SweepRecord.Of(sweep, old?.Record ?? store?.Record);
        // This node may have joined after the sweep was cancelled, and the others may hold any of its points.
        if (store is null && old is not null && HomeActor.PeersOf(this) is not []
            && Compatibility.ConflictIfBegun(old.Record, record) is { } elsewhere)
            throw new BadInputException(
                $"other nodes may hold bins of '{sweep.Name}': {elsewhere}. Undo the change, or give the sweep another name");
        return store?.ConflictWith(record) is { } conflict
            ? throw new BadInputException(
                $"cannot continue the run in {directory}: {conflict}. Undo the change, or give the sweep another name")
            : (record, old, store is null ? null : SweepChanges.Of(store, sweep));
    }

    public StatusBoard Open(SweepRecord record)
    {
        var directory = DirectoryOf(_directory, record.Name);
        var store = RunStore.OpenWritable(directory, _patience);
        try
        {
            if (store.ConflictWith(record) is { } conflict)
            {
                store.Dispose();
                SetAside(directory, conflict);
                store = RunStore.OpenWritable(directory, _patience);
            }
            store.Adopt(record);
            var board = new StatusBoard(store, _events);
            board.Begin(store.Sweep);
            return _boards[record.Name] = board;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    public void Close(StatusBoard board, RunState? state)
    {
        try
        {
            using var store = board.Store;
            if (state is not { } reached)
                return;
            RunVersions.Add(store, _versionsMet);
            store.Commit();
            _closed(store, board.Current with { State = reached });
        }
        finally
        {
            _boards.TryRemove(board.Current.Sweep.Name, out _);
        }
    }

    /// <summary>Whether some file system would give two sweeps one directory.</summary>
    private static bool IsSame(string name, string other) =>
        DirectoryNames.For(name).Equals(DirectoryNames.For(other), StringComparison.OrdinalIgnoreCase);

    /// <summary>Two sweeps of one name were submitted apart. The queue can keep only one, but no bin is lost.</summary>
    private void SetAside(string directory, string conflict)
    {
        var aside = Enumerable.Range(1, int.MaxValue).Select(number => $"{directory}.replaced-{number}")
            .First(path => !Path.Exists(path));
        Directory.Move(directory, aside);
        _events.Add(Severity.Warning,
            $"another sweep of the same name has replaced the one in {directory}: {conflict}. The old run is now in {aside}");
    }
}

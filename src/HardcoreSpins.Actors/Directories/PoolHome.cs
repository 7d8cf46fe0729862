using System.Collections.Concurrent;
using System.Diagnostics;

namespace HardcoreSpins.Actors;

/// <summary>
/// A <see cref="PoolDirectory"/> as its node writes it. The <see cref="HomeActor"/> saves and deletes, and each sweep's
/// <see cref="StoreActor"/> opens and closes.
/// </summary>
internal sealed class PoolHome : IHome, IDisposable
{
    public const string FullDiskWarning =
        "the pool's disk is full or over its quota, so this node can save nothing, not even its status. "
        + "Free some space, for example with 'hcspins remove'";

    private const string UnsavedQueueWarning =
        "the changes to the queue are in effect, but not saved: the pool's disk is full or over its quota. A running node saves "
        + "them as soon as there is room. Once it has ended, only the other nodes know of them";

    private const string UnsavedPauseWarning =
        "the pause is in effect, but not saved: the pool's disk is full or over its quota. "
        + "Until there is room, a restart ends it";

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(15);

    private readonly string _directory;
    private readonly EventLog _events;
    private readonly Patience _patience;
    private readonly Action<RunStore, RunStatus> _closed;
    private readonly NoteStore _notes;
    private readonly StatusWriter _statusWriter = new();

    /// <summary>Of the open sweeps, by name.</summary>
    private readonly ConcurrentDictionary<string, StatusBoard> _boards = [];

    /// <summary>What the notes say of each sweep's status, by their names.</summary>
    private Dictionary<string, QueuedSweep> _writtenSweeps = [];

    /// <summary>For each sweep that has a summary, how its store should look.</summary>
    private readonly Dictionary<string, StoreMark> _marks = [];

    /// <summary>The removed sweeps whose data could not be deleted, each with the reason. None of them is in the queue.</summary>
    private readonly ConcurrentDictionary<string, string> _undeleted = [];

    private readonly Stopwatch _sinceLastLook = Stopwatch.StartNew();
    private volatile SweepQueue _queue = SweepQueue.Empty;
    private volatile string[] _peers = [];
    private volatile string[] _versionsMet = [];

    /// <summary>Why the last attempt to save has failed; null if it has not.</summary>
    private StoreException? _lackOfRoom;

    private bool _isQueueUnsaved;

    /// <param name="closed">Called with a sweep's store and its last status, before the store is released.</param>
    public PoolHome(string directory, EventLog events, Patience patience, Action<RunStore, RunStatus> closed)
    {
        if (PoolDirectory.HasStore(PoolDirectory.Named(directory)))
            throw new BadInputException($"{directory} holds a run, and a pool needs a directory of its own");
        _directory = directory;
        _events = events;
        _patience = patience;
        _closed = closed;
        _notes = new NoteStore(ControlDirectory, patience);
    }

    public string ControlDirectory => PoolDirectory.FolderOf(_directory);

    public string[] Peers => _peers;

    /// <inheritdoc cref="RunOptions.ReportsIn"/>
    public Func<string, IEnumerable<string>> ReportsIn { get; init; } = _ => [];

    /// <summary>As it was last saved. Any thread may ask.</summary>
    public SweepQueue Queue => _queue;

    public PoolStatus Status { get; private set; } = PoolStatus.Empty;

    /// <summary>Why the last changes to the queue are not on the disk; null if they are.</summary>
    public StoreException? UnsavedQueue => _isQueueUnsaved ? new StoreException(UnsavedQueueWarning, _lackOfRoom) : null;

    /// <summary>Null unless the sweep is open. Any thread may ask.</summary>
    public RunStatus? StatusOf(string sweep) => _boards.GetValueOrDefault(sweep)?.Current;

    public SavedNode Load()
    {
        var saved = _notes.Saved;
        _queue = PoolNotes.ReadQueue(saved);
        _peers = saved.Read<string[]>(HomeActor.PeersNote) ?? [];
        _writtenSweeps = saved.ReadAll<QueuedSweep>(PoolNotes.SweepStatusPrefix).ToDictionary(StatusNoteOf);
        var pause = saved.Read<TimedPause>(TimedPause.NoteName);
        var summaries = PoolNotes.ReadSummaries(saved);
        var toDelete = saved.ReadAll<string>(PoolNotes.DeletionPrefix);
        PoolNotes.Migrate(_notes);
        File.Delete(PoolDirectory.FullDiskMarkerOf(_directory));
        toDelete.ForEach(Delete);

        return new SavedNode(_queue, [.. summaries.Select(AsOnDisk).OfType<SweepSummary>()], pause);
    }

    public void Save(object state)
    {
        switch (state)
        {
            case SaveQueue(var queue, var removed):
                WriteQueue(queue, removed);
                break;
            case SaveSummary(var name, var summary):
                WriteSummary(name, summary);
                // A new summary can wait for the next status, but an outdated one must go before the sweep's store changes.
                if (summary is not null)
                    return;
                break;
            case Remember(var peers):
                _peers = peers;
                _notes.Write(HomeActor.PeersNote, peers);
                break;
            case SavePause({ } pause):
                _notes.Write(TimedPause.NoteName, pause);
                break;
            case SavePause:
                _notes.Delete(TimedPause.NoteName);
                break;
            case VersionMet(var version):
                _versionsMet = [.. _versionsMet, version];
                break;
            case PoolStatus status:
                Status = status with { IsServed = true };
                WriteStatus(status);
                break;
        }
        Commit();
    }

    public StoreException? Flush(IOrder order)
    {
        Commit();
        return order switch
        {
            Control { For: not null } when _lackOfRoom is not null => new StoreException(UnsavedPauseWarning, _lackOfRoom),
            Control { Kind: not ControlKind.Stop } => null,
            _ => UnsavedQueue,
        };
    }

    /// <summary>
    /// Deletes the data of a sweep that was removed. If that fails, it is tried again until the name is used anew.
    /// </summary>
    public void Delete(string sweep)
    {
        var directory = DirectoryOf(sweep);
        try
        {
            _notes.RequireOwnership();
            if (!SweepDeletion.Delete(directory, ReportsIn))
                _events.Add(Severity.Notice, $"{sweep} is removed, but {directory} stays for the other files in it");
            ForgetDeletion(sweep);
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            _undeleted[sweep] = $"{sweep} is removed, but its data in {directory} are not deleted yet: {refused.Message}";
            _events.AddSparingly(Severity.Warning, _undeleted[sweep]);
            if (_queue.Find(sweep) is not null)
                ForgetDeletion(sweep);
        }
        Commit();
    }

    /// <summary>Why a removed sweep's data are still here; null if they are not. Any thread may ask.</summary>
    public string? FailureToDelete(string sweep) => _undeleted.GetValueOrDefault(sweep);

    /// <summary>
    /// Tries failed deletions again, and finds the closed sweeps that somebody has changed. Most calls do nothing.
    /// </summary>
    public List<IEvent> LookAtDirectories()
    {
        if (_sinceLastLook.Elapsed < BetweenLooks)
            return [];
        _sinceLastLook.Restart();
        foreach (var sweep in _undeleted.Keys)
            Delete(sweep);
        return
        [
            .. from closed in _marks
               let mark = StoreMark.Of(DirectoryOf(closed.Key))
               where mark != closed.Value
               select new InSweep(closed.Key, new StoreChanged(IsGone: mark == StoreMark.Missing)),
        ];
    }

    public long CountSavedBins(string sweep) => PoolDirectory.CountSavedBins(_directory, sweep);

    public CheckedSweep Check(Sweep sweep)
    {
        var queue = _queue;
        var old = queue.Find(sweep.Name);
        var directory = DirectoryOf(sweep.Name);
        if (old is null)
            RequireFreeDirectory(sweep.Name, queue);

        using var store = RunStore.Exists(directory) ? RunStore.OpenReadOnly(directory) : null;
        var record = SweepRecord.Of(sweep, old?.Record ?? store?.Record);
        const string Advice = "Undo the change, or give the sweep another name";
        if (store?.ConflictWith(record) is { } conflict)
            throw new BadInputException($"cannot continue the run in {directory}: {conflict}. {Advice}");

        // If this node has yet to copy the sweep, the others may hold bins of any of its points. A cancelled sweep's bins may
        // all be on a node that has been away since.
        var hasNoCopy = store is null || (old?.IsCancelled == true && !store.Chains.All.Any());
        var isUnseen = hasNoCopy && Peers.Length > 0;
        if (isUnseen && old is not null && Compatibility.ConflictIfBegun(old.Record, record) is { } elsewhere)
            throw new BadInputException($"other nodes may hold bins of '{sweep.Name}': {elsewhere}. {Advice}");
        return new CheckedSweep(record, old, store is null ? null : SweepChanges.Of(store, sweep));
    }

    public StatusBoard Open(SweepRecord record)
    {
        // Otherwise it would make a moved pool anew, or touch the sweeps of the process that has taken over.
        _notes.RequireOwnership();
        var directory = DirectoryOf(record.Name);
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
            _boards[record.Name] = board;
            return board;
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

    public void Dispose() => _notes.Dispose();

    private static string StatusNoteOf(QueuedSweep sweep) => PoolNotes.StatusOf(DirectoryNames.For(sweep.Name));

    private string DirectoryOf(string sweep) => PoolDirectory.OfSweep(_directory, sweep);

    /// <summary>What is still true of a summary, after whatever was done to its store while the node was down.</summary>
    private SweepSummary? AsOnDisk(SweepSummary summary)
    {
        var mark = StoreMark.Of(DirectoryOf(summary.Name));
        SweepSummary? standing;
        if (mark == StoreMark.Missing)
            standing = summary.State == SweepState.Queued ? null : summary.Deleted();
        else
            standing = summary.Mark is null || summary.Mark == mark ? summary : null;
        if (standing is not null)
            _marks[summary.Name] = mark;
        return standing;
    }

    private void WriteSummary(string sweep, SweepSummary? summary)
    {
        var note = PoolNotes.Of(PoolNotes.SummaryPrefix, sweep);
        if (summary is null)
        {
            _marks.Remove(sweep);
            _notes.Delete(note);
            return;
        }
        _marks[sweep] = StoreMark.Of(DirectoryOf(sweep));
        _notes.Write(note, summary with { Mark = _marks[sweep] });
    }

    private void ForgetDeletion(string sweep)
    {
        _undeleted.TryRemove(sweep, out _);
        _notes.Delete(PoolNotes.Of(PoolNotes.DeletionPrefix, sweep));
    }

    private void WriteQueue(SweepQueue queue, string[] removed)
    {
        PoolNotes.Write(_notes, queue, before: _queue);
        // A later attempt would delete the data of the sweep that has taken the name.
        foreach (var name in _undeleted.Keys.Where(name => queue.Find(name) is not null))
            ForgetDeletion(name);
        foreach (var name in removed)
        {
            WriteSummary(name, summary: null);
            _notes.Write(PoolNotes.Of(PoolNotes.DeletionPrefix, name), name);
        }
        _queue = queue;
        _isQueueUnsaved = true;
    }

    private void WriteStatus(PoolStatus status)
    {
        var withoutSweeps = status with { Sweeps = [] };
        if (_statusWriter.IsWorthWriting(gist: withoutSweeps with { Nodes = StatusWriter.Gist(status.Nodes) }))
            _notes.Write(PoolNotes.Status, withoutSweeps);

        // In a long queue hardly any sweep changes from one tick to the next, and finding each one's note would cost the most.
        var unchanged = _writtenSweeps.Values.ToHashSet();
        var changed = status.Sweeps.Where(sweep => !unchanged.Remove(sweep)).ToList();
        foreach (var note in unchanged.Select(StatusNoteOf))
        {
            _writtenSweeps.Remove(note);
            _notes.Delete(note);
        }
        foreach (var sweep in changed)
        {
            _writtenSweeps[StatusNoteOf(sweep)] = sweep;
            _notes.Write(StatusNoteOf(sweep), sweep);
        }
    }

    private void Commit()
    {
        var wasFull = _lackOfRoom is not null;
        _lackOfRoom = _notes.TrySave();
        var isFull = _lackOfRoom is not null;
        _isQueueUnsaved &= isFull;
        if (isFull == wasFull)
            return;
        _events.Add(isFull ? Severity.Warning : Severity.Notice, isFull ? FullDiskWarning : "the pool's disk has room again");
        try
        {
            if (isFull)
                File.Create(PoolDirectory.FullDiskMarkerOf(_directory)).Dispose();
            else
                File.Delete(PoolDirectory.FullDiskMarkerOf(_directory));
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            // There is not even an inode left, and the log has to do.
        }
    }

    private void RequireFreeDirectory(string sweep, SweepQueue queue)
    {
        var directory = DirectoryOf(sweep);
        if (File.Exists(directory))
            throw new BadInputException($"the sweep needs the directory {directory}, but that is a file: give it another name");
        // Some file systems would give the two one directory.
        var owner = Array.Find(
            queue.Entries, other => SweepNames.AreAlikeButForCase(DirectoryNames.For(other.Name), DirectoryNames.For(sweep)));
        if (owner is null)
            return;
        throw new BadInputException(DirectoryOf(owner.Name) == directory
            ? $"{directory} is the directory of the sweep '{owner.Name}': give this one another name"
            : $"the pool has a sweep '{owner.Name}', and names must differ by more than their case");
    }

    /// <summary>Two sweeps of one name were submitted apart. The queue can keep only one, but no bin is lost.</summary>
    private void SetAside(string directory, string conflict)
    {
        var aside = Enumerable.Range(1, int.MaxValue)
            .Select(number => $"{directory}.replaced-{number}")
            .First(path => !Path.Exists(path));
        Directory.Move(directory, aside);
        _events.Add(Severity.Warning,
            $"another sweep of the same name has replaced the one in {directory}: {conflict}. The old run is now in {aside}");
    }
}

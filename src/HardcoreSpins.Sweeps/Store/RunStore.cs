namespace HardcoreSpins.Sweeps;

/// <summary>A run directory's <c>run.db</c>: the sweep, every bin and each chain's checkpoint. Any thread may read it.</summary>
public sealed class RunStore : IDisposable
{
    public const string FileName = "run.db";
    internal const string SweepNote = "sweep";

    // Null for a reader.
    private readonly IDisposable? _writerLock;

    // Both are made on first use. The points are those of the sweep beside them, which grows while a search goes on.
    private SweepUnfolding? _unfolding;
    private (Sweep Sweep, Dictionary<string, SweepPoint> ByKey)? _points;

    // A reader whose rows cannot change, so that the checkpoints which it knows of are still there.
    private bool _isSnapshot;

    /// <summary>How a reader keeps the rows from changing once it is open.</summary>
    private enum Isolation
    {
        /// <summary>It does not. Bins are only ever added to, so those that it knows of stay readable.</summary>
        None,

        /// <summary>It holds SQLite's read lock.</summary>
        Locked,

        /// <summary>It reads a <see cref="PrivateCopy"/>.</summary>
        Copied,
    }

    private RunStore(string directory, IDisposable? writerLock, Database database, Action<StoreException>? damaged)
    {
        Directory = directory;
        _writerLock = writerLock;
        Database = database;
        Notes = new NoteTable(database);
        try
        {
            Record = ReadRecord(database);
        }
        catch (StoreException damage) when (damage.IsDamage && damaged is not null)
        {
            RecordDamage = damage;
        }
        Chains = new ChainStore(new ChainTables(database, damaged ?? (damage => throw damage)));
    }

    public string Directory { get; }

    /// <summary>The run's sweep, with the schedules that its bins were made with and the points of its searches.</summary>
    public Sweep Sweep => Unfolding.CatchUp();

    /// <summary>The sweep with only the first round of each search. Unlike <see cref="Sweep"/>, it reads no bins.</summary>
    internal Sweep Asked => Unfolding.Asked;

    internal SweepUnfolding Unfolding => _unfolding ??= new(Record?.ToSweep() ?? throw NoRun(Directory), Chains);

    /// <summary>Whether a process is working in the directory.</summary>
    public bool IsRunning => RunLock.IsHeld(Directory);

    /// <summary>Null only in the directory of a node that has not yet reached its cluster, or if it is damaged.</summary>
    internal SweepRecord? Record { get; private set; }

    /// <summary>Why a store that was opened for rescue has no record.</summary>
    internal StoreException? RecordDamage { get; }

    internal ChainStore Chains { get; }

    internal NoteTable Notes { get; }

    internal Database Database { get; }

    /// <summary>Whether a directory holds a run.</summary>
    public static bool Exists(string directory)
    {
        using var database = OpenFile(directory, rescue: false);
        return database is not null && Schema.Exists(database) && ReadRecord(database) is not null;
    }

    /// <summary>Opens a run as it stands now, also while another process works on it. Open it again to see later bins.</summary>
    /// <exception cref="BadInputException">The directory holds no run.</exception>
    /// <exception cref="StoreException">The file is damaged or has a newer format.</exception>
    public static RunStore OpenReadOnly(string directory) => OpenReadOnly(directory, damaged: null);

    /// <summary>How many of a chain's bins are stored, up to the number that the sweep asks for.</summary>
    public int BinCount(SweepPoint point, int replica) =>
        Math.Min(point.Bins, Chains[WithStoredNames(point).ChainOf(replica)].Bins);

    /// <summary>Streams a chain's bins in order, up to the number that the sweep asks for.</summary>
    public IEnumerable<Bin> ReadBins(SweepPoint point, int replica, int first = 0)
    {
        var state = Chains[WithStoredNames(point).ChainOf(replica)];
        var end = Math.Min(point.Bins, state.Bins);
        while (first < end && Chains.Read(state.Chain, state.Generation, first) is { } run)
        {
            foreach (var means in run.Take(end - first).Means)
            {
                yield return new Bin(first, means);
                first++;
            }
        }
    }

    /// <summary>A chain as its last checkpoint left it, or null if it has none.</summary>
    public Chain? LoadChain(SweepPoint point, int replica)
    {
        if (_writerLock is not null || _isSnapshot)
            return LoadCheckpoint(point, replica);
        // The writer may have replaced the checkpoint since this was opened.
        return Overlaps.Retry(() => LoadNewestCheckpoint(point, replica));
    }

    /// <summary>The sweep as it would run here, with the stored schedules. Changes nothing.</summary>
    /// <exception cref="BadInputException">The sweep would mix incompatible data.</exception>
    public Sweep Reconcile(Sweep asked) => new SweepUnfolding(Scheduled(asked), Chains).CatchUp();

    /// <summary>The same, with only the first round of each search.</summary>
    internal Sweep Scheduled(Sweep asked) => Checked(SweepRecord.Of(asked, Record)).ApplyTo(asked);

    /// <summary>The checkpoint that a chain had when this reader was opened.</summary>
    /// <exception cref="StoreException">It has been replaced since, which counts as an overlap and not as damage.</exception>
    internal Chain? LoadUnlessReplaced(SweepPoint point, int replica)
    {
        try
        {
            return LoadCheckpoint(point, replica);
        }
        catch (StoreException failure) when (failure.IsDamage)
        {
            // The change counter cannot tell. A commit raises it first, and until the commit ends a reader sees the old rows.
            using var later = OpenReader(Directory, damaged: null, Isolation.None);
            if (later.CheckpointOf(point, replica) != CheckpointOf(point, replica))
                throw StoreException.Overlap(Database.Path);
            throw;
        }
    }

    public void Dispose()
    {
        Database.Dispose();
        _writerLock?.Dispose();
    }

    /// <param name="damaged">If given, is told of what cannot be read, and the rest is opened.</param>
    internal static RunStore OpenReadOnly(string directory, Action<StoreException>? damaged) =>
        Overlaps.Retry(() => OpenReader(directory, damaged, Isolation.None));

    /// <summary>
    /// Opens a run so that nothing in it changes. Its writer cannot commit until this is closed, or else this is a private copy.
    /// Should a writer start on another machine meanwhile, reads fail with <see cref="StoreException.IsOverlap"/>.
    /// </summary>
    internal static RunStore OpenSnapshot(string directory, Action<StoreException>? damaged) => Overlaps.Retry(
        () => OpenReader(directory, damaged, RunLock.IsHeldOutOfReach(directory) ? Isolation.Copied : Isolation.Locked));

    /// <summary>
    /// Reads a run in which nothing changes. That is the file itself if possible. If a writer commits in spite of the lock, the
    /// reading begins again on a private copy.
    /// </summary>
    internal static T ReadSnapshot<T>(string directory, Action<StoreException>? damaged, Func<RunStore, T> read)
    {
        try
        {
            using var locked = OpenReader(directory, damaged, Isolation.Locked);
            return read(locked);
        }
        catch (StoreException failure) when (failure.IsOverlap)
        {
            using var copied = Overlaps.Retry(() => OpenReader(directory, damaged, Isolation.Copied));
            return read(copied);
        }
    }

    /// <summary>Opens a directory as its one writer, and creates it if need be.</summary>
    internal static RunStore OpenWritable(string directory, Patience? patience = null)
    {
        var writerLock = RunLock.Acquire(directory, patience);
        Database? database = null;
        try
        {
            database = new Database(Path.Combine(directory, FileName), writable: true, patience: patience);
            database.WriteUnder(writerLock);
            if (!Schema.Exists(database))
                Schema.Create(database);
            var store = new RunStore(directory, writerLock, database, damaged: null);
            store.Chains.DeleteHalfWrittenCheckpoints();
            RunVersions.Add(store, Product.Version);
            return store;
        }
        catch
        {
            database?.Dispose();
            writerLock.Dispose();
            throw;
        }
    }

    /// <summary>Whether a file of this name in a run directory is the store, its journal or one of its locks.</summary>
    internal static bool IsOwnFile(string name) =>
        name is FileName or $"{FileName}-journal" or RunLock.FileName or OwnerFile.FileName;

    internal static BadInputException NoRun(string directory) =>
        new($"{directory} holds no run: there is no {FileName} with a sweep in it");

    /// <summary>Starts the run with this sweep, or makes it the run's new edition.</summary>
    /// <exception cref="BadInputException">The sweep would mix incompatible data.</exception>
    internal void Adopt(Sweep asked)
    {
        var record = Checked(SweepRecord.Of(asked, Record));
        Adopt(record, record.ApplyTo(asked));
    }

    /// <summary>Takes over the sweep of another copy of the run.</summary>
    /// <exception cref="BadInputException">The sweep would mix incompatible data.</exception>
    internal void Adopt(SweepRecord other)
    {
        var record = Checked(Record is null ? other : other.Including(Record));
        Adopt(record, record.ToSweep());
    }

    /// <summary>Why this run's data cannot go on under another sweep, or null if it can.</summary>
    internal string? ConflictWith(SweepRecord asked) =>
        Record is null ? null : Compatibility.Conflict(Record, asked, Chains.All.Select(state => state.Chain.Point).ToHashSet());

    /// <summary><see cref="SweepPoint.ChainOf"/>, for those who have only the point's key.</summary>
    internal ChainId ChainOf(string pointKey, int replica)
    {
        var sweep = Sweep;
        if (!ReferenceEquals(_points?.Sweep, sweep))
            _points = (sweep, sweep.Points.ToDictionary(point => point.Point.Key));
        return _points!.Value.ByKey.GetValueOrDefault(pointKey)?.ChainOf(replica) ?? new(pointKey, replica);
    }

    /// <summary>Makes all that was written so far survive a kill or a power cut.</summary>
    internal void Commit() => Database.Commit();

    /// <summary>Commits, unless that would mean waiting for another program.</summary>
    internal void CommitIfFree() => Database.CommitIfFree();

    /// <exception cref="StoreException">The directory was deleted, moved or replaced since it was opened.</exception>
    internal void RequireInPlace() => Database.RequireInPlace();

    private static Database? OpenFile(string directory, bool rescue)
    {
        var path = Path.Combine(directory, FileName);
        using (new DiskCall(path))
        {
            if (!File.Exists(path))
                return null;
        }
        return new Database(path, writable: false, rescue);
    }

    private static RunStore OpenReader(string directory, Action<StoreException>? damaged, Isolation isolation)
    {
        var database = OpenFile(directory, rescue: damaged is not null) ?? throw NoRun(directory);
        try
        {
            if (isolation == Isolation.Copied)
            {
                using var original = database;
                database = PrivateCopy.Of(original);
            }
            // The sweep says what the chains' names mean, so both must be of one moment. Nothing writes during a rescue.
            var freezesOnlyToOpen = isolation == Isolation.None && damaged is null;
            if (isolation == Isolation.Locked || freezesOnlyToOpen)
                database.FreezeInPlace();
            if (!Schema.Exists(database))
                throw NoRun(directory);
            var store = new RunStore(directory, writerLock: null, database, damaged);
            store._isSnapshot = isolation != Isolation.None;
            if (freezesOnlyToOpen)
                database.Thaw();
            if (store is { Record: null, RecordDamage: null })
                throw NoRun(directory);
            return store;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    // Bins without a sweep must not pass for a new run, which any seed could take over. The second look is for a run that
    // has begun since the first.
    private static SweepRecord? ReadRecord(Database database)
    {
        var notes = new NoteTable(database);
        if (notes.Read<SweepRecord>(SweepNote) is { } record)
            return record;
        if (database.ReadNumber("SELECT max(id) FROM chains") == 0)
            return null;
        return notes.Read<SweepRecord>(SweepNote)
            ?? throw StoreException.Damaged(database.Path, "its record of the sweep is lost");
    }

    /// <summary>
    /// A caller's point may come from a sweep file or an earlier edition, so this run says what its chains are called. If it
    /// comes from a file whose measurements the run never had, it gets the first chains.
    /// </summary>
    private SweepPoint WithStoredNames(SweepPoint point)
    {
        var known = Record?.MeasuresOf(point.Point.Key) ?? [];
        return known.Contains(point.Schedule.Measure) && !point.IsSought ? point with { Measures = known } : point;
    }

    private long? CheckpointOf(SweepPoint point, int replica) => Chains.CheckpointId(WithStoredNames(point).ChainOf(replica));

    private Chain? LoadCheckpoint(SweepPoint point, int replica)
    {
        using var checkpoint = Chains.OpenCheckpoint(WithStoredNames(point).ChainOf(replica));
        return checkpoint is null ? null : Chain.Load(new(Record!.Seed, point.Point, point.Schedule, replica), checkpoint);
    }

    private Chain? LoadNewestCheckpoint(SweepPoint point, int replica)
    {
        // Without a lock the writer's commits do no harm, unless one of them replaces this very checkpoint.
        var isolation = RunLock.IsHeldOutOfReach(Directory) ? Isolation.None : Isolation.Locked;
        using var newest = OpenReader(Directory, damaged: null, isolation);
        return isolation == Isolation.None ? newest.LoadUnlessReplaced(point, replica) : newest.LoadCheckpoint(point, replica);
    }

    private SweepRecord Checked(SweepRecord asked)
    {
        if (ConflictWith(asked) is not { } conflict)
            return asked;
        throw new BadInputException(
            $"cannot continue the run in {Directory}: {conflict}. Undo the change, or start another run with --out");
    }

    private void Adopt(SweepRecord record, Sweep adopted)
    {
        if (!ReferenceEquals(record, Record))
        {
            // In one commit: the names mean nothing without the record.
            lock (Database.Gate)
            {
                var names = record.NamesFor(Record?.Schedules ?? []);
                Chains.Rename(chain => chain.Renamed(names));
                if (record.IsRemeasured)
                    Schema.Raise(Database, Schema.RemeasuredFormat);
                if (record.Rules != RuleVersions.First)
                    Schema.Raise(Database, Schema.RuleVersionsFormat);
                if (adopted.HasLaterLattices || record.Schedules.Any(schedule => schedule.HasLaterLattice))
                    Schema.Raise(Database, Schema.LatticesFormat);
                Notes.Write(SweepNote, record);
            }
            Commit();
        }
        Record = record;
        _unfolding = new SweepUnfolding(adopted, Chains);
        Narrowing.Apply(Chains, adopted);
    }
}

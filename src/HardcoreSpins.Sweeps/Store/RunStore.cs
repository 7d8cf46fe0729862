namespace HardcoreSpins.Sweeps;

/// <summary>A run directory's <c>run.db</c>: the sweep, every bin and each chain's checkpoint. Any thread may read it.</summary>
public sealed class RunStore : IDisposable
{
    public const string FileName = "run.db";
    private const string SweepNote = "sweep";

    private readonly IDisposable? writerLock;
    private Sweep? sweep;

    private RunStore(string directory, IDisposable? writerLock, Database database, Action<StoreException>? damaged)
    {
        (Directory, this.writerLock, Database) = (directory, writerLock, database);
        Notes = new NoteTable(database);
        Record = Notes.Read<SweepRecord>(SweepNote);
        Chains = new ChainStore(database, damaged ?? (damage => throw damage));
    }

    public string Directory { get; }

    /// <summary>The run's sweep, with the schedules that its bins were made with.</summary>
    public Sweep Sweep => sweep ??= Record?.ToSweep() ?? throw NoRun(Directory);

    /// <summary>Whether a process is working in the directory.</summary>
    public bool IsRunning => RunLock.IsHeld(Directory);

    /// <summary>Null only in the directory of a node that has not yet reached its cluster.</summary>
    internal SweepRecord? Record { get; private set; }

    internal ChainStore Chains { get; }

    internal NoteTable Notes { get; }

    internal Database Database { get; }

    /// <summary>Whether a directory holds a run.</summary>
    public static bool Exists(string directory) => Exists(directory, rescue: false);

    /// <summary>Opens a run as it stands now, also while another process works on it. Open it again to see later bins.</summary>
    /// <exception cref="BadInputException">The directory holds no run.</exception>
    /// <exception cref="StoreException">The file is damaged or has a newer format.</exception>
    public static RunStore OpenReadOnly(string directory) => OpenReadOnly(directory, damaged: null);

    /// <summary>How many of a chain's bins are stored, up to the number that the sweep asks for.</summary>
    public int BinCount(SweepPoint point, int replica) =>
        Math.Min(point.Bins, Chains[new ChainId(point.Point.Key, replica)].Bins);

    /// <summary>Streams a chain's bins in order, up to the number that the sweep asks for.</summary>
    public IEnumerable<Bin> ReadBins(SweepPoint point, int replica, int first = 0)
    {
        var state = Chains[new ChainId(point.Point.Key, replica)];
        var end = Math.Min(point.Bins, state.Bins);
        while (first < end && Chains.Read(state.Chain, state.Generation, first) is { } run)
        {
            foreach (var means in run.Take(end - first).Means)
                yield return new Bin(first++, means);
        }
    }

    /// <summary>A chain as its last checkpoint left it, or null if it has none.</summary>
    public Chain? LoadChain(SweepPoint point, int replica)
    {
        if (writerLock is not null)
            return Load(Chains);
        // The writer may have replaced the checkpoint since this was opened; the transaction keeps it from doing so now.
        using var snapshot = new Database(Database.Path, writable: false);
        snapshot.Configure("BEGIN");
        return Load(new ChainStore(snapshot, damage => throw damage));

        Chain? Load(ChainStore chains)
        {
            using var checkpoint = chains.OpenCheckpoint(new ChainId(point.Point.Key, replica));
            return checkpoint is null
                ? null
                : Chain.Load(new ChainSpec(Sweep.Seed, point.Point, point.Schedule, replica), checkpoint);
        }
    }

    /// <summary>The sweep as it would run here, with the stored schedules. Changes nothing.</summary>
    /// <exception cref="BadInputException">The sweep would mix incompatible data.</exception>
    public Sweep Reconcile(Sweep asked) => Checked(SweepRecord.Of(asked, Record)).ApplyTo(asked);

    public void Dispose()
    {
        Database.Dispose();
        writerLock?.Dispose();
    }

    /// <param name="damaged">If given, is told of what cannot be read, and the rest is opened.</param>
    internal static RunStore OpenReadOnly(string directory, Action<StoreException>? damaged) =>
        Exists(directory, rescue: damaged is not null) ? Open(directory, writerLock: null, damaged) : throw NoRun(directory);

    /// <summary>Opens a directory as its one writer, and creates it if need be.</summary>
    internal static RunStore OpenWritable(string directory)
    {
        IDisposable writerLock;
        try
        {
            System.IO.Directory.CreateDirectory(directory);
            writerLock = RunLock.Acquire(directory);
        }
        catch (Exception refused)
            when (refused is (IOException and not StoreException) or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"cannot use '{directory}' as a run directory: {refused.Message}", refused);
        }
        return Open(directory, writerLock, damaged: null);
    }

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

    /// <summary>Makes all that was written so far survive a kill or a power cut.</summary>
    internal void Commit() => Database.Commit();

    private static bool Exists(string directory, bool rescue)
    {
        if (!File.Exists(Path.Combine(directory, FileName)))
            return false;
        using var database = new Database(Path.Combine(directory, FileName), writable: false, rescue);
        return Schema.Exists(database) && new NoteTable(database).Read<SweepRecord>(SweepNote) is not null;
    }

    private static RunStore Open(string directory, IDisposable? writerLock, Action<StoreException>? damaged)
    {
        Database? database = null;
        try
        {
            database = new Database(
                Path.Combine(directory, FileName), writable: writerLock is not null, rescue: damaged is not null);
            if (!Schema.Exists(database))
                Schema.Create(database);
            var store = new RunStore(directory, writerLock, database, damaged);
            if (writerLock is not null)
                store.Chains.DeleteHalfWrittenCheckpoints();
            return store;
        }
        catch
        {
            database?.Dispose();
            writerLock?.Dispose();
            throw;
        }
    }

    private static BadInputException NoRun(string directory) =>
        new($"{directory} holds no run: there is no {FileName} with a sweep in it");

    private SweepRecord Checked(SweepRecord asked) => ConflictWith(asked) is { } conflict
        ? throw new BadInputException(
            $"cannot continue the run in {Directory}: {conflict}. Undo the change, or start another run with --out")
        : asked;

    private void Adopt(SweepRecord record, Sweep adopted)
    {
        if (!ReferenceEquals(record, Record))
            Notes.Write(SweepNote, record);
        Commit();
        (Record, sweep) = (record, adopted);
    }
}

using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>A sweep in the <see cref="SweepQueue"/>, with all that users have ordered for it.</summary>
/// <param name="name">The sweep's in a pool, and <see cref="PlainRunName"/> in a plain run.</param>
/// <param name="submissions">Oldest first, and never empty.</param>
/// <param name="priorityChange">The latest <c>priority</c> command, if there was one.</param>
[MessagePackObject]
internal sealed class QueueEntry(
    string name, SweepRecord record, Submission[] submissions, PriorityChange? priorityChange = null) : ITakesTurns
{
    public const string PlainRunName = "";

    [Key(0)]
    public string Name => name;

    [Key(1)]
    public SweepRecord Record => record;

    [Key(2)]
    public Submission[] Submissions => submissions;

    [Key(3)]
    public PriorityChange? PriorityChange => priorityChange;

    [IgnoreMember]
    public SweepEdition Edition => field ??= record.Edition();

    /// <summary>Changes with every edit, submission and cancellation. Pools have stored it, so its formula must stay.</summary>
    [IgnoreMember]
    public ulong WorkStamp
    {
        get
        {
            if (field == 0)
                field = Packing.Hash((Edition.Hash, submissions));
            return field;
        }
    }

    /// <summary>Changes whenever anything in the entry does.</summary>
    [IgnoreMember]
    public ulong Stamp => priorityChange is null ? WorkStamp : Packing.Hash((WorkStamp, priorityChange));

    /// <summary>A cancellation marks only the submissions that its node knew, so it cannot undo one made elsewhere.</summary>
    [IgnoreMember]
    public bool IsCancelled => Array.TrueForAll(submissions, submission => submission.IsCancelled);

    /// <summary>That of the last submission or of the last <c>priority</c> command, whichever came later.</summary>
    [IgnoreMember]
    public int Priority
    {
        get
        {
            var last = Array.FindLast(submissions, submission => !submission.IsCancelled) ?? submissions[^1];
            return priorityChange?.At > last.At ? priorityChange.Priority : last.Priority;
        }
    }

    /// <summary>An edit keeps its place, and a sweep that is submitted again after a cancellation goes to the back.</summary>
    [IgnoreMember]
    public long SubmittedAt => (Array.Find(submissions, submission => !submission.IsCancelled) ?? submissions[^1]).At;

    [IgnoreMember]
    public long LastOrderedAt => Math.Max(submissions[^1].At, priorityChange?.At ?? 0);

    [IgnoreMember]
    public IEnumerable<ulong> SubmissionIds => submissions.Select(submission => submission.IdIn(name));

    public static QueueEntry OfPlainRun(SweepRecord record) =>
        new(PlainRunName, record, [new Submission(At: 0, Priority: 0, Bins: 0, IsCancelled: false)]);

    public QueueEntry Cancelled() =>
        new(name, record, [.. submissions.Select(submission => submission with { IsCancelled = true })], priorityChange);

    public QueueEntry With(PriorityChange change) => new(name, record, submissions, change);

    /// <summary>Merges two copies of an entry: the newer edition wins, and the orders of both are kept.</summary>
    public QueueEntry With(QueueEntry other)
    {
        if (other.Stamp == Stamp)
            return this;
        var (newer, older) = other.Edition.IsNewerThan(Edition) ? (other, this) : (this, other);
        var allSubmissions = submissions.Concat(other.Submissions)
            .GroupBy(submission => submission.Identity)
            .OrderBy(copies => copies.Key)
            .Select(copies => copies.First() with { IsCancelled = copies.Any(copy => copy.IsCancelled) });
        var lastChange = new[] { priorityChange, other.PriorityChange }.MaxBy(change => (change?.At, change?.Priority));
        return new QueueEntry(name, newer.Record.Including(older.Record), [.. allSubmissions], lastChange);
    }

    /// <summary>The entry without the submissions that were removed, or null if that leaves none.</summary>
    public QueueEntry? Without(IReadOnlySet<ulong> removed)
    {
        if (removed.Count == 0)
            return this;
        var left = Array.FindAll(submissions, submission => !removed.Contains(submission.IdIn(name)));
        if (left.Length == submissions.Length)
            return this;
        return left is [] ? null : new QueueEntry(name, record, left, priorityChange);
    }

    /// <summary>Whether the sweep is still the one that a user gave, whatever schedules the merges have added to it.</summary>
    public bool HasTextOf(SweepRecord given) => record.Seed == given.Seed && record.HasSource(given.ToSource());

    public bool IsWellFormed() =>
        record is { Name: not null, FileName: not null, Text: not null }
        && (name == PlainRunName || name == record.Name)
        && WellFormed.All(record.Overrides, _ => true)
        && WellFormed.All(record.Schedules, schedule => schedule.Point is not null)
        && WellFormed.All(record.EdgeFiles, file => file.IsWellFormed())
        && WellFormed.All(submissions, submission => IsTime(submission.At))
        && submissions.Length > 0
        && (priorityChange is null || IsTime(priorityChange.At));

    private static bool IsTime(long at) => at is >= 0 and < long.MaxValue / 2;
}

/// <summary>One <c>submit</c> or <c>apply</c> command.</summary>
/// <param name="At">In Unix milliseconds, but later than every order that its node knew, whatever its clock says.</param>
/// <param name="Bins">The sweep's total, to show where it is not open.</param>
[MessagePackObject]
internal sealed record Submission(
    [property: Key(0)] long At,
    [property: Key(1)] int Priority,
    [property: Key(2)] long Bins,
    [property: Key(3)] bool IsCancelled)
{
    /// <summary>What stays the same when it is cancelled.</summary>
    [IgnoreMember]
    public (long At, int Priority, long Bins) Identity => (At, Priority, Bins);

    /// <summary>All that a queue remembers of it once its sweep is removed.</summary>
    public ulong IdIn(string sweep) => Packing.Hash((sweep, At, Priority, Bins));
}

/// <param name="At">As for a <see cref="Submission"/>.</param>
[MessagePackObject]
internal sealed record PriorityChange([property: Key(0)] long At, [property: Key(1)] int Priority);

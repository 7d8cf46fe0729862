using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>A sweep on the <see cref="SweepQueue"/>.</summary>
/// <param name="name">The sweep's in a pool, and empty in a plain run.</param>
/// <param name="submissions">Oldest first. A cancellation marks those that it has seen, so it cannot undo one made apart.</param>
[MessagePackObject]
internal sealed class QueueEntry(string name, SweepRecord record, Submission[] submissions)
{
    [Key(0)]
    public string Name => name;

    [Key(1)]
    public SweepRecord Record => record;

    [Key(2)]
    public Submission[] Submissions => submissions;

    [IgnoreMember]
    public SweepEdition Edition => field ??= record.Edition();

    /// <summary>Changes with every edit, submission and cancellation.</summary>
    [IgnoreMember]
    public ulong Stamp => field != 0 ? field : field = Packing.Hash((Edition.Hash, submissions));

    [IgnoreMember]
    public bool IsCancelled => submissions.All(submission => submission.IsCancelled);

    [IgnoreMember]
    public int Priority => (submissions.LastOrDefault(submission => !submission.IsCancelled) ?? submissions[^1]).Priority;

    /// <summary>An edit keeps its place, and a sweep that was cancelled goes to the back.</summary>
    [IgnoreMember]
    public long SubmittedAt => (submissions.FirstOrDefault(submission => !submission.IsCancelled) ?? submissions[^1]).At;

    public static QueueEntry OfPlainRun(SweepRecord record) => new("", record, [new(0, 0, 0, IsCancelled: false)]);

    public QueueEntry Cancelled() => new(name, record, [.. submissions.Select(one => one with { IsCancelled = true })]);

    public QueueEntry With(QueueEntry other)
    {
        if (other.Stamp == Stamp)
            return this;
        var (newer, older) = other.Edition.IsNewerThan(Edition) ? (other, this) : (this, other);
        return new(name, newer.Record.Including(older.Record),
        [
            .. submissions.Concat(other.Submissions)
                .GroupBy(one => (one.At, one.Priority, one.Bins), (_, alike) => alike.MaxBy(one => one.IsCancelled)!)
                .OrderBy(one => (one.At, one.Priority, one.Bins)),
        ]);
    }

    public bool IsWellFormed() => record is { Name: not null, FileName: not null, Text: not null }
        && (name == "" || name == record.Name)
        && WellFormed.All(record.Overrides, _ => true) && WellFormed.All(record.Schedules, schedule => schedule.Point is not null)
        && WellFormed.All(submissions, one => one.At is >= 0 and < long.MaxValue) && submissions.Length > 0;
}

/// <param name="At">In Unix milliseconds, but later than every submission that its node knew, whatever its clock says.</param>
/// <param name="Bins">The sweep's total, to show where it is not open.</param>
[MessagePackObject]
internal sealed record Submission(
    [property: Key(0)] long At,
    [property: Key(1)] int Priority,
    [property: Key(2)] long Bins,
    [property: Key(3)] bool IsCancelled);

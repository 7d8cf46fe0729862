using MessagePack;

namespace HardcoreSpins.Sweeps;

/// <summary>A sweep as it is stored and as it travels between nodes.</summary>
/// <param name="Revision">
/// Counts the edits. Of two copies of a run, the one edited more often wins, then the one edited later.
/// </param>
/// <param name="Schedules">
/// Of every point that the run has ever had, and of every value of its <c>measure</c>. They are sorted by name, which puts a
/// point's first before its others. Removed points keep theirs with their data.
/// </param>
[MessagePackObject]
internal sealed record SweepRecord(
    [property: Key(0)] string Name,
    [property: Key(1)] long Seed,
    [property: Key(2)] int KernelVersion,
    [property: Key(3)] int Revision,
    [property: Key(4)] long EditedAtUnixMilliseconds,
    [property: Key(5)] string FileName,
    [property: Key(6)] string Text,
    [property: Key(7)] string[] Overrides,
    [property: Key(8)] ScheduleRecord[] Schedules)
{
    /// <summary>Whether any point has had more than one value of <c>measure</c>.</summary>
    [IgnoreMember]
    public bool IsRemeasured => Schedules.Any(schedule => schedule.Point != schedule.PointKey);

    /// <summary>The record of a sweep that starts a run, or that is an edit of the stored one.</summary>
    public static SweepRecord Of(Sweep sweep, SweepRecord? stored)
    {
        var (schedules, known) = (new List<ScheduleRecord>(), ByPoint(stored?.Schedules ?? []));
        foreach (var asked in sweep.Listed.Select(ScheduleRecord.Of))
        {
            var old = known[asked.Point].FirstOrDefault(asked);
            // The stored step wins over today's default, unless the user asks for another kind of step.
            var first = (asked.AllowsStepOf(old) ? asked.WithStepOf(old) : asked) with { Measure = old.Measure };
            schedules.AddRange(known[asked.Point].Append(asked).Select(schedule => first.Measuring(schedule.Measure)));
        }
        var record = new SweepRecord(
            sweep.Name, sweep.Seed, Chain.KernelVersion, stored?.Revision ?? 0, stored?.EditedAtUnixMilliseconds ?? 0,
            sweep.Source.FileName, sweep.Source.Text, [.. sweep.Source.Overrides], Union(schedules, stored?.Schedules ?? []));
        // Another path to the same text is no edit: it would outrank a real one that this copy has not yet heard of.
        return stored is not null && Packing.Hash(record with { FileName = stored.FileName }) == Packing.Hash(stored)
            ? stored
            : record.Edited();
    }

    public SweepRecord Edited() =>
        this with { Revision = Revision + 1, EditedAtUnixMilliseconds = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() };

    /// <summary>
    /// This sweep, with the schedules that only the other knows. It is an edit if there are any. The other's chains then need
    /// the names that <see cref="NamesFor"/> gives.
    /// </summary>
    public SweepRecord Including(SweepRecord other) => Including(other.Schedules);

    /// <inheritdoc cref="Including(SweepRecord)"/>
    public SweepRecord Including(IReadOnlyList<ScheduleRecord> others)
    {
        var all = Union(Schedules, InOwnTerms(others));
        return all.Length == Schedules.Length
            ? this
            : this with { Schedules = all, EditedAtUnixMilliseconds = EditedAtUnixMilliseconds + 1 };
    }

    /// <summary>
    /// What this sweep calls the chains of another copy of the run, where that differs. It does if the two began a point with
    /// different measurements.
    /// </summary>
    public Dictionary<string, string> NamesFor(IReadOnlyList<ScheduleRecord> others) => others
        .Zip(InOwnTerms(others), (theirs, own) => KeyValuePair.Create(theirs.Point, own.Point))
        .Where(name => name.Key != name.Value)
        .ToDictionary();

    /// <summary>The values that a point's <c>measure</c> has had.</summary>
    public Measure[] MeasuresOf(string pointKey) =>
        Schedules.AsSpan().BinarySearch(new Named(pointKey)) is >= 0 and var first
            ? [.. Schedules.Skip(first).TakeWhile(one => one.PointKey == pointKey).Select(one => one.Measure)]
            : [];

    public SweepEdition Edition() => new(Revision, EditedAtUnixMilliseconds, Packing.Hash(this));

    public Sweep ToSweep() => ApplyTo(
        SweepFile.ParseStored(new SweepSource(FileName, Text, Overrides), Seed, Schedules.Select(schedule => schedule.Point)));

    /// <summary>The sweep with the stored schedules in place of its own.</summary>
    public Sweep ApplyTo(Sweep sweep)
    {
        var (known, shared) = (ByPoint(Schedules), new SharedValues<Schedule>());
        var points =
            from point in sweep.Listed
            let own = known[point.Point.Key]
            let schedule = own.FirstOrDefault(one => one.Measure == point.Schedule.Measure) ?? own.First()
            let measures = own.Select(one => one.Measure).ToArray()
            select point with { Schedule = shared.Of(schedule.ToSchedule()), Measures = measures };
        return (sweep with { Points = [.. points] }).With(sweep.Searches);
    }

    private static ILookup<string, ScheduleRecord> ByPoint(ScheduleRecord[] schedules) =>
        schedules.ToLookup(schedule => schedule.PointKey);

    private static ScheduleRecord[] Union(IEnumerable<ScheduleRecord> preferred, IEnumerable<ScheduleRecord> others) =>
        [.. preferred.UnionBy(others, schedule => schedule.Point).OrderBy(schedule => schedule.Point, StringComparer.Ordinal)];

    private IEnumerable<ScheduleRecord> InOwnTerms(IEnumerable<ScheduleRecord> others)
    {
        var known = ByPoint(Schedules);
        return others.Select(other => known[other.PointKey].FirstOrDefault()?.Measuring(other.Measure) ?? other);
    }

    private readonly record struct Named(string Name) : IComparable<ScheduleRecord>
    {
        public int CompareTo(ScheduleRecord? other) => string.CompareOrdinal(Name, other?.Point);
    }
}

/// <summary>Tells the edits of one sweep apart, and orders them.</summary>
[MessagePackObject]
internal sealed record SweepEdition(
    [property: Key(0)] int Revision,
    [property: Key(1)] long EditedAt,
    [property: Key(2)] ulong Hash)
{
    public bool IsNewerThan(SweepEdition? other) =>
        other is null || (Revision, EditedAt, Hash).CompareTo((other.Revision, other.EditedAt, other.Hash)) > 0;
}

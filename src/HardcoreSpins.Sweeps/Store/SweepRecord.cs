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
[MessagePackFormatter(typeof(SweepRecordFormatter))]
internal sealed record SweepRecord(
    string Name,
    long Seed,
    int KernelVersion,
    int Revision,
    long EditedAtUnixMilliseconds,
    string FileName,
    string Text,
    string[] Overrides,
    ScheduleRecord[] Schedules)
{
    /// <summary>The newest that the program had when the run began.</summary>
    public RuleVersions Rules { get; init; } = RuleVersions.First;

    /// <inheritdoc cref="SweepSource.EdgeFiles"/>
    public EdgeFile[] EdgeFiles { get; init; } = [];

    /// <summary>Whether any point has had more than one value of <c>measure</c>.</summary>
    public bool IsRemeasured => Schedules.Any(schedule => schedule.Point != schedule.PointKey);

    /// <summary>The record of a sweep that starts a run, or that is an edit of the stored one.</summary>
    /// <exception cref="BadInputException">The stored one needs a newer program.</exception>
    public static SweepRecord Of(Sweep sweep, SweepRecord? stored)
    {
        if (stored is not null)
            NewerProgram.RefuseIfNeededFor(stored);
        var record = new SweepRecord(
            sweep.Name, sweep.Seed, Chain.KernelVersion, stored?.Revision ?? 0, stored?.EditedAtUnixMilliseconds ?? 0,
            sweep.Source.FileName, sweep.Source.Text, [.. sweep.Source.Overrides], SchedulesFor(sweep, stored?.Schedules ?? []))
        {
            Rules = stored?.Rules ?? Rulebook.Known.Newest,
            EdgeFiles = [.. sweep.Source.EdgeFiles],
        };
        if (stored is null)
            return record.Edited();

        // Another path to the same text is no edit: it would outrank a real one that this copy has not yet heard of.
        var isUnchanged = Packing.Hash(record with { FileName = stored.FileName }) == Packing.Hash(stored);
        return isUnchanged ? stored : record.Edited();
    }

    /// <summary>Whether this is the record of that text, with the same options and the same graphs.</summary>
    public bool HasSource(SweepSource source) => Text == source.Text
        && Overrides.SequenceEqual(source.Overrides)
        && EdgeFile.HashOf(EdgeFiles) == EdgeFile.HashOf(source.EdgeFiles);

    public SweepSource ToSource() => new(FileName, Text, Overrides) { EdgeFiles = EdgeFiles, IsSelfContained = true };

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
    public Measure[] MeasuresOf(string pointKey)
    {
        var first = Schedules.AsSpan().BinarySearch(new Named(pointKey));
        return first < 0 ? [] : [.. Schedules.Skip(first).TakeWhile(one => one.PointKey == pointKey).Select(one => one.Measure)];
    }

    public SweepEdition Edition() => new(Revision, EditedAtUnixMilliseconds, Packing.Hash(this));

    /// <exception cref="BadInputException">It needs a newer program.</exception>
    public Sweep ToSweep()
    {
        NewerProgram.RefuseIfNeededFor(this);
        return ApplyTo(ReadText());
    }

    /// <summary>The sweep with the stored schedules and rules in place of its own. This must be its record.</summary>
    public Sweep ApplyTo(Sweep sweep)
    {
        var known = ByPoint(Schedules);
        var shared = new SharedValues<Schedule>();
        var points =
            from point in sweep.Listed
            let own = known[point.Point.Key]
            let schedule = own.FirstOrDefault(one => one.Measure == point.Schedule.Measure) ?? own.First()
            let measures = own.Select(one => one.Measure).ToArray()
            select point with { Schedule = shared.Of(schedule.ToSchedule()), Measures = measures };
        SweepSearch[] searches = [.. sweep.Searches.Select(search => Rulebook.Known.Apply(Rules, search))];
        return (sweep with { Points = [.. points] }).With(searches);
    }

    // The program that made this record could read its text, and gave each of its points a schedule.
    private Sweep ReadText()
    {
        var pointKeys = Schedules.Select(schedule => schedule.Point).ToHashSet();
        Sweep sweep;
        try
        {
            sweep = SweepFile.ParseStored(ToSource(), Seed, pointKeys);
        }
        catch (BadInputException unreadable)
        {
            throw NewerProgram.NeededFor(this, $"this program cannot read its text ({unreadable.Message})", unreadable);
        }
        if (sweep.Listed.FirstOrDefault(point => !pointKeys.Contains(point.Point.Key)) is { } stranger)
            throw NewerProgram.NeededFor(this, $"this program finds {stranger.Point} in its text, a point that it never had");
        return sweep;
    }

    /// <summary>Those of the sweep's listed points, and the stored ones of all other points.</summary>
    private static ScheduleRecord[] SchedulesFor(Sweep sweep, ScheduleRecord[] stored)
    {
        var known = ByPoint(stored);
        var schedules = new List<ScheduleRecord>();
        foreach (var asked in sweep.Listed.Select(ScheduleRecord.Of))
        {
            // The stored step wins over today's default, unless the user asks for another kind of step.
            var old = known[asked.Point].FirstOrDefault(asked);
            var stepped = asked.AllowsStepOf(old) ? asked.WithStepOf(old) : asked;

            // The chains' names follow from what the point measured first.
            var first = stepped with { Measure = old.Measure };
            schedules.AddRange(known[asked.Point].Append(asked).Select(schedule => first.Measuring(schedule.Measure)));
        }
        return Union(schedules, stored);
    }

    private static ILookup<string, ScheduleRecord> ByPoint(ScheduleRecord[] schedules) =>
        schedules.ToLookup(schedule => schedule.PointKey);

    private static ScheduleRecord[] Union(IEnumerable<ScheduleRecord> preferred, IEnumerable<ScheduleRecord> others) =>
        [.. preferred.UnionBy(others, schedule => schedule.Point).OrderBy(schedule => schedule.Point, StringComparer.Ordinal)];

    /// <summary>Another copy's schedules, as this record would have stored them.</summary>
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

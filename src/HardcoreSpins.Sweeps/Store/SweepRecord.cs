using MessagePack;

namespace HardcoreSpins.Sweeps;

/// <summary>A sweep as it is stored and as it travels between nodes.</summary>
/// <param name="Revision">
/// Counts the edits. Of two copies of a run, the one edited more often wins, then the one edited later.
/// </param>
/// <param name="Schedules">
/// Of every point that the run has ever had, sorted by key. Removed points keep theirs with their data.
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
    /// <summary>The record of a sweep that starts a run, or that is an edit of the stored one.</summary>
    public static SweepRecord Of(Sweep sweep, SweepRecord? stored)
    {
        var schedules = (stored?.Schedules ?? []).ToDictionary(schedule => schedule.Point);
        foreach (var asked in sweep.Points.Select(ScheduleRecord.Of))
        {
            // The stored step wins over today's default, unless the user asks for another kind of step.
            schedules[asked.Point] = schedules.TryGetValue(asked.Point, out var old) && asked.AllowsStepOf(old)
                ? asked.WithStepOf(old)
                : asked;
        }
        var record = new SweepRecord(
            sweep.Name, sweep.Seed, Chain.KernelVersion, stored?.Revision ?? 0, stored?.EditedAtUnixMilliseconds ?? 0,
            sweep.Source.FileName, sweep.Source.Text, [.. sweep.Source.Overrides],
            [.. schedules.Values.OrderBy(schedule => schedule.Point, StringComparer.Ordinal)]);
        // Another path to the same text is no edit: it would outrank a real one that this copy has not yet heard of.
        return stored is not null && Packing.Hash(record with { FileName = stored.FileName }) == Packing.Hash(stored)
            ? stored
            : record.Edited();
    }

    public SweepRecord Edited() =>
        this with { Revision = Revision + 1, EditedAtUnixMilliseconds = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() };

    /// <summary>This sweep, with the schedules of the points that only the other knows. It is an edit if there are any.</summary>
    public SweepRecord Including(SweepRecord other)
    {
        var all = Schedules.UnionBy(other.Schedules, schedule => schedule.Point)
            .OrderBy(schedule => schedule.Point, StringComparer.Ordinal)
            .ToArray();
        return all.Length == Schedules.Length
            ? this
            : this with { Schedules = all, EditedAtUnixMilliseconds = EditedAtUnixMilliseconds + 1 };
    }

    public SweepEdition Edition() => new(Revision, EditedAtUnixMilliseconds, Packing.Hash(this));

    public Sweep ToSweep() => ApplyTo(
        SweepFile.ParseStored(new SweepSource(FileName, Text, Overrides), Seed, Schedules.Select(schedule => schedule.Point)));

    /// <summary>The sweep with the stored schedules in place of its own.</summary>
    public Sweep ApplyTo(Sweep sweep)
    {
        var schedules = Schedules.ToDictionary(schedule => schedule.Point);
        var points = sweep.Points.Select(point => point with { Schedule = schedules[point.Point.Key].ToSchedule() });
        return sweep with { Points = [.. points] };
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

namespace HardcoreSpins.Sweeps;

/// <summary>Decides whether a sweep may take over a run's data. Only what decides a chain's path must stay the same.</summary>
internal static class Compatibility
{
    /// <summary>The first setting that would mix incompatible data, with both its values; or null if there is none.</summary>
    /// <param name="pointsWithData">Their keys, or their chains' names. A point that was never started may change freely.</param>
    public static string? Conflict(SweepRecord stored, SweepRecord asked, IReadOnlySet<string> pointsWithData)
    {
        if (pointsWithData.Count == 0)
            return null;
        if (stored.KernelVersion != asked.KernelVersion)
            return Describe("the kernel version", stored.KernelVersion, asked.KernelVersion);
        if (stored.Seed != asked.Seed)
            return Describe("seed", stored.Seed, asked.Seed);

        // A point's schedules differ only in what they measure, so its first speaks for all.
        var begun = pointsWithData.Where(name => !ChainNames.IsSought(name)).Select(ChainNames.KeyOf).ToHashSet();
        var conflicts =
            from old in stored.Schedules.Where(schedule => begun.Contains(schedule.Point))
            join schedule in asked.Schedules on old.Point equals schedule.Point
            from setting in Settings(old).Zip(Settings(schedule))
            where !setting.First.Value.Equals(setting.Second.Value)
            select Describe($"{setting.First.Name} of {old.Point}", setting.First.Value, setting.Second.Value);
        return conflicts.FirstOrDefault() ?? SearchConflict(stored, asked, [.. pointsWithData.Where(ChainNames.IsSought)]);
    }

    /// <summary>The same, for a run whose bins are out of sight, so that any of its points may have some.</summary>
    public static string? ConflictIfBegun(SweepRecord stored, SweepRecord asked) => Conflict(stored, asked,
        stored.ToSweep().Points.Select(point => point.ChainOf(0).Point).Concat(stored.Schedules.Select(one => one.Point))
            .ToHashSet());

    // Such a change would mix nothing, since the chains would get other names. But it would throw all their work away.
    private static string? SearchConflict(SweepRecord stored, SweepRecord asked, string[] chains)
    {
        if (chains is [] || (stored.Text == asked.Text && stored.Overrides.SequenceEqual(asked.Overrides)))
            return null;
        var conflicts =
            from old in stored.ToSweep().Searches
            let begun = chains.Select(name => old.PointOf(new(name, 0))).FirstOrDefault(point => point is not null)
            where begun is not null
            join search in asked.ToSweep().Searches on old.Goal.System equals search.Goal.System
            let now = search.PointFor(begun.Point, default)
            from setting in Settings(ScheduleRecord.Of(begun)).Zip(Settings(ScheduleRecord.Of(now)))
            where !setting.First.Value.Equals(setting.Second.Value)
            select Describe($"{setting.First.Name} of {old}", setting.First.Value, setting.Second.Value);
        return conflicts.FirstOrDefault();
    }

    private static (string Name, object Value)[] Settings(ScheduleRecord schedule) =>
    [
        ("update", Spelled(schedule.Update)),
        ("moves-per-step", schedule.MovesPerStep is { } own ? own : $"{schedule.Moves} (the default)"),
        ("thermalization", schedule.Thermalization),
        ("bin-size", schedule.BinSize),
        ("start", Spelled(schedule.Start)),
        ("the step", schedule.ToSchedule().Step),
    ];

    private static string Spelled(Enum value) => value.ToString().ToLowerInvariant();

    private static string Describe(string setting, object stored, object asked) =>
        FormattableString.Invariant($"{setting} is {asked}, but the stored bins were made with {stored}");
}

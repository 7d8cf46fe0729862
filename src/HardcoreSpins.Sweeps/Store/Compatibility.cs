namespace HardcoreSpins.Sweeps;

/// <summary>Decides whether a sweep may take over a run's data. Only what decides a chain's path must stay the same.</summary>
internal static class Compatibility
{
    /// <summary>The first setting that would mix incompatible data, with both its values; or null if there is none.</summary>
    /// <param name="pointsWithData">Their keys, or their chains' names. A point that was never started may change freely.</param>
    /// <exception cref="BadInputException">One of the two needs a newer program, so this one cannot tell.</exception>
    public static string? Conflict(SweepRecord stored, SweepRecord asked, IReadOnlySet<string> pointsWithData)
    {
        NewerProgram.RefuseIfNeededFor(stored);
        NewerProgram.RefuseIfNeededFor(asked);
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
            select Difference(old, schedule, owner: old.Point);
        return conflicts.FirstOrDefault(conflict => conflict is not null)
            ?? SearchConflict(stored, asked, [.. pointsWithData.Where(ChainNames.IsSought)]);
    }

    /// <summary>The same, for a run whose bins are out of sight, so that any of its points may have some.</summary>
    public static string? ConflictIfBegun(SweepRecord stored, SweepRecord asked)
    {
        var present = stored.ToSweep().Points.Select(point => point.ChainOf(0).Point);
        var everListed = stored.Schedules.Select(schedule => schedule.Point);
        return Conflict(stored, asked, present.Concat(everListed).ToHashSet());
    }

    // Such a change would mix nothing, since the chains would get other names. But it would throw all their work away.
    private static string? SearchConflict(SweepRecord stored, SweepRecord asked, string[] chains)
    {
        if (chains is [])
            return null;
        if (stored.Rules.Search != asked.Rules.Search)
            return Describe("the version of the search rules", stored.Rules.Search, asked.Rules.Search);
        if (stored.Rules.Step != asked.Rules.Step)
            return Describe("the version of the default step", stored.Rules.Step, asked.Rules.Step);
        if (stored.Text == asked.Text && stored.Overrides.SequenceEqual(asked.Overrides))
            return null;

        // A search gives all its points the same settings, so one that has begun speaks for all.
        var conflicts =
            from old in stored.ToSweep().Searches
            let begun = chains.Select(name => old.PointOf(new(name, 0))).FirstOrDefault(point => point is not null)
            where begun is not null
            join search in asked.ToSweep().Searches on old.Goal.System equals search.Goal.System
            let now = search.PointFor(begun.Point, default)
            select Difference(ScheduleRecord.Of(begun), ScheduleRecord.Of(now), owner: old.ToString());
        return conflicts.FirstOrDefault(conflict => conflict is not null);
    }

    /// <summary>The first setting in which two schedules differ, in words; or null if there is none.</summary>
    private static string? Difference(ScheduleRecord stored, ScheduleRecord asked, string owner)
    {
        foreach (var (old, now) in Settings(stored).Zip(Settings(asked)))
        {
            if (!old.Value.Equals(now.Value))
                return Describe($"{old.Name} of {owner}", old.Value, now.Value);
        }
        return null;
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

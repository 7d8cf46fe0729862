namespace HardcoreSpins.Sweeps;

/// <summary>What a merge could not take over. The merged run computes it again when it is resumed.</summary>
/// <param name="Mismatches">Chains whose copies differed, and which were discarded.</param>
/// <param name="Damage">What could not be read.</param>
public sealed record MergeOutcome(IReadOnlyList<string> Mismatches, IReadOnlyList<string> Damage);

/// <param name="Sweep">Stands in for the stored sweep, if every copy has lost its own.</param>
/// <param name="AnyName">Merges copies whose sweeps have different names.</param>
/// <param name="Tell">Hears of what takes long.</param>
internal sealed record MergeOptions(Sweep? Sweep = null, bool AnyName = false, Action<string>? Tell = null);

/// <summary>Joins copies of one run. A bin does not depend on where it was made, so this is a union.</summary>
public static class RunMerge
{
    /// <summary>Adds all that the sources hold to the target, which may be new or one of them. The newest edit wins.</summary>
    /// <exception cref="BadInputException">A source is no run, or is not a copy of the same run.</exception>
    /// <exception cref="StoreException">A directory is in use, or has lost its record of the sweep.</exception>
    public static MergeOutcome Merge(IReadOnlyList<string> sources, string target) => Merge(sources, target, new MergeOptions());

    internal static MergeOutcome Merge(IReadOnlyList<string> sources, string target, MergeOptions options)
    {
        var mismatches = new List<string>();
        var damage = new List<string>();
        var copies = new List<RunStore>();
        try
        {
            foreach (var directory in RunStore.Exists(target) ? sources.Append(target) : sources)
                copies.Add(OpenForRescue(directory, damage));
            var record = CommonSweep(copies, options);
            var usable = copies.Where(copy => !Directories.AreSame(copy.Directory, target))
                .Select(copy => UsablePart(copy, record, options, damage))
                .ToList();
            record = usable.Aggregate(record, (all, part) => all.Including(part.Schedules));

            using var merged = RunStore.OpenWritable(target);
            merged.Adopt(record);
            RunVersions.Add(merged, usable.SelectMany(copy => RunVersions.Of(copy.Source)));
            foreach (var part in usable)
                CopyAll(part, merged, mismatches, damage);
            Narrowing.Apply(merged.Chains, merged.Asked);
            merged.Commit();
            return new MergeOutcome(mismatches, damage);
        }
        finally
        {
            copies.ForEach(copy => copy.Dispose());
        }
    }

    private static RunStore OpenForRescue(string directory, List<string> damage)
    {
        try
        {
            return RunStore.OpenReadOnly(directory, _ => damage.Add($"{directory}: the records of some chains are unreadable"));
        }
        catch (StoreException failure) when (failure.IsDamage)
        {
            throw new StoreException($"nothing can be rescued from {directory}: {failure.Damage}. Use another copy", failure);
        }
    }

    /// <summary>Without its own record, a copy's bins are taken only where they are shown to belong to the sweep.</summary>
    private static Part UsablePart(RunStore copy, SweepRecord record, MergeOptions options, List<string> damage)
    {
        if (copy.RecordDamage is not { } lost)
            return new(copy, copy.Record!.Schedules, [.. copy.Chains.All]);
        options.Tell?.Invoke($"Computing the first bin of each point again, to check that {copy.Directory} belongs to the sweep");
        var schedules = SweepProof.ProvedSchedules(copy, record.ToSweep());
        var proved = schedules.Select(schedule => schedule.Point).ToHashSet();
        damage.Add($"{copy.Directory}: {lost.Damage}");
        damage.AddRange(copy.Chains.All.Select(state => state.Chain.Point).Distinct().Except(proved)
            .Select(point => $"{copy.Directory}: {point} is left out: it is not in the sweep, or has no first bin to check"));
        schedules = Array.FindAll(schedules, schedule => !ChainNames.IsSought(schedule.Point));
        return new(copy, schedules, [.. copy.Chains.All.Where(state => proved.Contains(state.Chain.Point))]);
    }

    private static void CopyAll(Part part, RunStore target, List<string> mismatches, List<string> damage)
    {
        var source = part.Source;
        var names = target.Record!.NamesFor(part.Schedules);
        foreach (var state in part.Chains)
        {
            try
            {
                if (Copy(state, source, target, state.Chain.Renamed(names)) == Stored.Mismatch)
                    mismatches.Add($"{state.Chain} in {source.Directory}");
            }
            catch (StoreException failure)
                when (failure.IsDamage && failure.Message.StartsWith(source.Database.Path, StringComparison.Ordinal))
            {
                damage.Add($"{source.Directory}: {state.Chain} is readable only in part");
            }
        }
    }

    private static SweepRecord CommonSweep(List<RunStore> copies, MergeOptions options)
    {
        if (copies.Find(copy => copy.IsRunning) is { } running)
            throw StoreException.InUse(running.Directory, RunLock.HolderOf(running.Directory), "stop it before merging");
        var recorded = copies.FindAll(copy => copy.Record is not null);
        if (recorded.Count == 0 && copies.Count > 0)
        {
            if (options.Sweep is { } given)
                return SweepRecord.Of(given, stored: null);
            var first = copies[0];
            throw new StoreException(
                $"{first.Directory} cannot be rescued by itself: {first.RecordDamage!.Damage}. "
                + "Add --sweep with its sweep file, and any --set that the run had", first.RecordDamage);
        }

        var newest = recorded.Aggregate((a, b) => b.Record!.Edition().IsNewerThan(a.Record!.Edition()) ? b : a);
        var record = recorded.Aggregate(newest.Record!, (all, copy) => all.Including(copy.Record!));
        foreach (var copy in recorded)
        {
            var conflict = copy.ConflictWith(record) ?? NameConflict(copy.Record!.Name);
            if (conflict is not null)
                throw new BadInputException($"cannot merge {copy.Directory} with {newest.Directory}: {conflict}");
        }
        if (options.Sweep is not null)
            options.Tell?.Invoke($"{newest.Directory} still holds its sweep, so {options.Sweep.Source.FileName} is not needed");
        return record;

        string? NameConflict(string name) => name == record.Name || options.AnyName
            ? null
            : $"their sweeps are named '{name}' and '{record.Name}', and only the points of '{record.Name}' would be in the "
                + "results. If one sweep was renamed, add --any-name";
    }

    /// <summary>Gives the target what it lacks of one chain, under the name that the chain has there.</summary>
    private static Stored Copy(ChainState state, RunStore source, RunStore target, ChainId name)
    {
        var outcome = target.Chains.Compare(state with { Chain = name });
        while (outcome != Stored.Mismatch && state.IsAheadOf(target.Chains[name]))
        {
            // The bins go first, since a checkpoint must not be ahead of them.
            var held = target.Chains[name];
            if (source.Chains.Read(state.Chain, held.Generation, held.Bins) is { } run)
            {
                outcome = target.Chains.Append(name, state.Generation, run);
                continue;
            }
            using var checkpoint = source.Chains.OpenCheckpoint(state.Chain)!;
            using var copy = target.Chains.CreateCheckpoint();
            while (copy.Parts < checkpoint.Mark.Parts)
                copy.WritePart(checkpoint.ReadPart(copy.Parts));
            return target.Chains.Keep(name, state.Generation, checkpoint.Mark, copy);
        }
        return outcome;
    }

    /// <summary>The chains to take from a copy, and the schedules that they were made with.</summary>
    private sealed record Part(RunStore Source, ScheduleRecord[] Schedules, List<ChainState> Chains);
}

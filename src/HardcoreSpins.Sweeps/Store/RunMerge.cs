namespace HardcoreSpins.Sweeps;

/// <summary>What a merge could not take over. The merged run computes it again when it is resumed.</summary>
/// <param name="Mismatches">Chains whose copies differed, and which were discarded.</param>
/// <param name="Damage">What could not be read.</param>
public sealed record MergeOutcome(IReadOnlyList<string> Mismatches, IReadOnlyList<string> Damage);

/// <summary>Joins copies of one run. A bin does not depend on where it was made, so this is a union.</summary>
public static class RunMerge
{
    /// <summary>Adds all that the sources hold to the target, which may be new or one of them. The newest edit wins.</summary>
    /// <exception cref="BadInputException">A source is no run, or is not a copy of the same run.</exception>
    /// <exception cref="StoreException">A directory is in use, or has lost its record of the sweep.</exception>
    public static MergeOutcome Merge(IReadOnlyList<string> sources, string target)
    {
        var (mismatches, damage, copies) = (new List<string>(), new List<string>(), new List<RunStore>());
        try
        {
            foreach (var directory in RunStore.Exists(target) ? sources.Append(target) : sources)
                copies.Add(OpenForRescue(directory, damage));
            var record = CommonSweep(copies);

            using var merged = RunStore.OpenWritable(target);
            merged.Adopt(record);
            // Reading a file that this process is writing would wait for ever for its lock.
            foreach (var source in copies.Where(copy => !SamePath(copy.Directory, target)))
                CopyAll(source, merged, mismatches, damage);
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

    private static void CopyAll(RunStore source, RunStore target, List<string> mismatches, List<string> damage)
    {
        foreach (var state in source.Chains.All)
        {
            try
            {
                if (Copy(state, source, target) == Stored.Mismatch)
                    mismatches.Add($"{state.Chain} in {source.Directory}");
            }
            catch (StoreException failure)
                when (failure.IsDamage && failure.Message.StartsWith(source.Database.Path, StringComparison.Ordinal))
            {
                damage.Add($"{source.Directory}: {state.Chain} is readable only in part");
            }
        }
    }

    private static bool SamePath(string a, string b) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(a)) == Path.TrimEndingDirectorySeparator(Path.GetFullPath(b));

    private static SweepRecord CommonSweep(List<RunStore> copies)
    {
        if (copies.Find(copy => copy.IsRunning) is { } running)
            throw new StoreException($"another hcspins process is using {running.Directory}: stop it before merging");
        var newest = copies.Aggregate((a, b) => b.Record!.Edition().IsNewerThan(a.Record!.Edition()) ? b : a);
        var record = copies.Aggregate(newest.Record!, (all, copy) => all.Including(copy.Record!));
        foreach (var copy in copies)
        {
            if (copy.ConflictWith(record) is { } conflict)
                throw new BadInputException($"cannot merge {copy.Directory} with {newest.Directory}: {conflict}");
        }
        return record;
    }

    private static Stored Copy(ChainState state, RunStore source, RunStore target)
    {
        var outcome = target.Chains.Compare(state);
        while (outcome != Stored.Mismatch && target.Chains[state.Chain] is var held && state.IsAheadOf(held))
        {
            if (source.Chains.Read(state.Chain, held.Generation, held.Bins) is { } run)
            {
                outcome = target.Chains.Append(state.Chain, state.Generation, run);
                continue;
            }
            using var checkpoint = source.Chains.OpenCheckpoint(state.Chain)!;
            using var copy = target.Chains.CreateCheckpoint();
            while (copy.Parts < checkpoint.Mark.Parts)
                copy.WritePart(checkpoint.ReadPart(copy.Parts));
            return target.Chains.Keep(state.Chain, state.Generation, checkpoint.Mark, copy);
        }
        return outcome;
    }
}

namespace HardcoreSpins.Sweeps;

/// <summary>Copies a store as it was at one moment, also while its run goes on. Only a verified copy gets its name.</summary>
internal static class RunBackup
{
    private const string DraftFolder = ".backup.tmp";

    /// <param name="target">A directory without a run, or with an earlier copy of this one.</param>
    /// <returns>The check of the copy. If it found damage, the target is as it was.</returns>
    /// <exception cref="BadInputException">The source is no run, or the target holds work that the source lacks.</exception>
    /// <exception cref="StoreException">The source cannot be read, or the target is in use or cannot be written.</exception>
    public static Verdict Write(string source, string target)
    {
        if (!RunStore.Exists(source))
            throw RunStore.NoRun(source);
        using var writerLock = string.IsNullOrEmpty(target) || !Directories.AreSame(source, target)
            ? RunLock.Acquire(target)
            : throw new BadInputException($"a backup of {source} needs another directory than {target} itself");
        var draft = Path.Combine(target, DraftFolder);
        try
        {
            DiscardDraft(target);
            Directory.CreateDirectory(draft);
            using (var original = RunStore.OpenSnapshot(source, damaged: null))
            {
                RequireNothingLost(original, target);
                original.Database.CopyTo(Path.Combine(draft, RunStore.FileName));
            }
            var verdict = RunVerifier.Verify(draft);
            if (verdict.Damage.Count == 0)
                PutInPlace(draft, target);
            return verdict;
        }
        finally
        {
            DiscardDraft(target);
        }
    }

    public static void DiscardDraft(string target)
    {
        if (Path.Combine(target, DraftFolder) is var draft && Directory.Exists(draft))
            Directory.Delete(draft, recursive: true);
    }

    private static void RequireNothingLost(RunStore original, string target)
    {
        if (!RunStore.Exists(target))
            return;
        using var old = RunStore.OpenReadOnly(target);
        var names = original.Record!.NamesFor(old.Record!.Schedules);
        var objection = old.ConflictWith(original.Record!) is not null || !old.Chains.All.All(IsCovered)
            ? $"work that {original.Directory} lacks"
            : old.Record!.Edition().IsNewerThan(original.Record!.Edition()) ? "another or a newer sweep" : null;
        if (objection is not null)
            throw new BadInputException($"{target} holds {objection}, which a backup would replace: choose another --out");

        // A chain that was discarded since then is not missed.
        bool IsCovered(ChainState state) => !state.IsAheadOf(original.Chains[state.Chain.Renamed(names)]);
    }

    private static void PutInPlace(string draft, string target)
    {
        var file = Path.Combine(target, RunStore.FileName);
        using var call = new DiskCall(file);
        // The journal of an earlier file would be rolled back into this one.
        File.Delete(file + "-journal");
        File.Move(Path.Combine(draft, RunStore.FileName), file, overwrite: true);
        Directories.Sync(target);
    }
}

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
        if (!string.IsNullOrEmpty(target) && Directories.AreSame(source, target))
            throw new BadInputException($"a backup of {source} needs another directory than {target} itself");
        using var writerLock = RunLock.Acquire(target);
        try
        {
            var draft = RunStore.ReadSnapshot(source, damaged: null, original => WriteDraft(original, target));
            var verdict = RunVerifier.Verify(draft);
            if (verdict.Damage.Count > 0)
                return verdict;
            if (!writerLock.Renew())
                throw StoreException.InUse(target, RunLock.HolderOf(target));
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
        var draft = Path.Combine(target, DraftFolder);
        if (Directory.Exists(draft))
            Directory.Delete(draft, recursive: true);
    }

    /// <summary>Returns the draft's directory.</summary>
    private static string WriteDraft(RunStore original, string target)
    {
        DiscardDraft(target);
        RequireNothingLost(original, target);
        var draft = Path.Combine(target, DraftFolder);
        Directory.CreateDirectory(draft);
        original.Database.CopyTo(Path.Combine(draft, RunStore.FileName));
        return draft;
    }

    private static void RequireNothingLost(RunStore original, string target)
    {
        if (!RunStore.Exists(target))
            return;
        using var old = RunStore.OpenReadOnly(target);
        var names = original.Record!.NamesFor(old.Record!.Schedules);
        if (old.ConflictWith(original.Record!) is not null || !old.Chains.All.All(IsCovered))
            throw Refusal($"work that {original.Directory} lacks");
        if (old.Record!.Edition().IsNewerThan(original.Record!.Edition()))
            throw Refusal("another or a newer sweep");

        BadInputException Refusal(string held) =>
            new($"{target} holds {held}, which a backup would replace: choose another --out");

        // A chain that was discarded since then is not missed.
        bool IsCovered(ChainState state) => !state.IsAheadOf(original.Chains[state.Chain.Renamed(names)]);
    }

    private static void PutInPlace(string draft, string target)
    {
        var file = Path.Combine(target, RunStore.FileName);
        using var call = new DiskCall(file);
        // The journal of an earlier file would be rolled back into this one.
        File.Delete(HotJournal.PathBeside(file));
        File.Move(Path.Combine(draft, RunStore.FileName), file, overwrite: true);
        Directories.Sync(target);
    }
}

namespace HardcoreSpins.Sweeps;

/// <summary>What a check of a whole store found.</summary>
/// <param name="Damage">Empty if the store is whole.</param>
internal sealed record Verdict(IReadOnlyList<string> Damage, int Chains = 0, long Bins = 0, int Checkpoints = 0);

/// <summary>Reads and checks everything in a store: also what no result needs, but a resumed run will.</summary>
internal sealed class RunVerifier
{
    private readonly List<string> _damage = [];

    /// <exception cref="BadInputException">The directory holds no run.</exception>
    /// <exception cref="StoreException">The file cannot be opened at all, or has a newer format.</exception>
    public static Verdict Verify(string directory) => new RunVerifier().Check(directory);

    private Verdict Check(string directory)
    {
        // A file that was cut short fails only when it is opened as a run opens it.
        var isEmpty = Try(() => !RunStore.Exists(directory) && File.Exists(Path.Combine(directory, RunStore.FileName)), false);
        if (isEmpty)
            return new(["it holds no sweep: it was cut short, or its run never began"]);
        var verdict = Try(() => RunStore.ReadSnapshot(directory, Note, Check), new Verdict([]));
        return verdict with { Damage = [.. _damage.Distinct()] };
    }

    private Verdict Check(RunStore store)
    {
        if (store.RecordDamage is { } lost)
            Note(lost);
        Try(() => CheckStructure(store.Database));
        Try(() => _damage.AddRange(store.Notes.Damaged().Select(name => $"its record of the {name} fails its checksum")));
        Try(() => _damage.AddRange(store.Chains.Strays()));

        var sweep = store.Record is { KernelVersion: Chain.KernelVersion } ? store.Asked : null;
        var points = (sweep?.Listed ?? []).SelectMany(point => point.Variants()).ToDictionary(point => point.ChainOf(0).Point);
        var chains = store.Chains.All.ToList();
        foreach (var state in chains)
        {
            Try(() => CheckBins(store.Chains, state), state.Chain);
            var point = points.GetValueOrDefault(state.Chain.Point) ?? sweep?.SoughtPointOf(state.Chain);
            Try(() => CheckCheckpoint(store, state, point), state.Chain);
        }
        return new([], chains.Count, chains.Sum(state => (long)state.Bins), chains.Count(state => state.Checkpoint is not null));
    }

    private void CheckStructure(Database database)
    {
        var reports = database.Read("PRAGMA integrity_check(10)", row => row.GetString(0));
        foreach (var line in reports.SelectMany(report => report.Split('\n')))
        {
            var isHeading = line.StartsWith('*');
            if (line != "ok" && !isHeading)
                _damage.Add($"SQLite finds its structure broken: {line}");
        }
    }

    private void CheckBins(ChainStore store, ChainState state)
    {
        var next = 0;
        var digest = 0UL;
        var mark = state.Checkpoint;
        var fitsCheckpoint = mark is null or { NextBin: 0 };
        while (store.Read(state.Chain, state.Generation, next) is { } run && run.DigestBefore == digest)
        {
            if (mark is not null && mark.NextBin > run.First && mark.NextBin <= run.End)
                fitsCheckpoint = run.DigestAt(mark.NextBin) == mark.Digest;
            next = run.End;
            digest = run.DigestAt(run.End);
        }
        if (next < state.Bins)
            _damage.Add($"bin {next} of {state.Chain} does not follow from those before it");
        else if (digest != state.Digest || !fitsCheckpoint)
            _damage.Add($"the bins of {state.Chain} are not those that its record describes");
    }

    /// <param name="point">Null for one that has left the sweep. Its checkpoint is read, but cannot be loaded.</param>
    private void CheckCheckpoint(RunStore store, ChainState state, SweepPoint? point)
    {
        using var checkpoint = store.Chains.OpenCheckpoint(state.Chain);
        if (checkpoint is null)
            return;
        try
        {
            var spec = point is null ? null : new ChainSpec(store.Asked.Seed, point.Point, point.Schedule, state.Chain.Replica);
            if (spec is not null && Chain.Load(spec, checkpoint).StepsDone != state.Steps)
                _damage.Add($"the checkpoint of {state.Chain} is not the one that its record describes");
        }
        catch (InvalidDataException unusable)
        {
            _damage.Add($"the checkpoint of {state.Chain} cannot be loaded: {unusable.Message.TrimEnd('.')}");
        }
        checkpoint.CopyTo(Stream.Null);
    }

    private void Note(StoreException failure) => _damage.Add(failure.Damage!);

    private T Try<T>(Func<T> check, T ifDamaged)
    {
        var result = ifDamaged;
        Try(() => { result = check(); });
        return result;
    }

    /// <summary>Notes the damage that a check meets, so that the other checks still run.</summary>
    private void Try(Action check, ChainId? chain = null)
    {
        try
        {
            check();
        }
        catch (StoreException failure) when (failure.Damage is { } what)
        {
            var lacksChain = chain is not null && !what.Contains(chain.ToString(), StringComparison.Ordinal);
            _damage.Add(lacksChain ? $"{chain}: {what}" : what);
        }
    }
}

using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>
/// A chain that makes configurations for a user. It has a replica's lattice and step, and random numbers of its own, and it only
/// reads the store.
/// </summary>
internal sealed class SampleChain
{
    private readonly RunStore _store;
    private readonly SampleRequest _request;

    private SampleChain(RunStore store, SampleRequest request, int replica, long count)
    {
        _store = store;
        _request = request;
        Replica = replica;
        Count = count;
        StartsAtCheckpoint = !request.IsFresh && HasFinalCheckpoint();
    }

    public int Replica { get; }

    public Disorder Disorder => new(_store.Asked.Seed, Replica);

    /// <summary>How many configurations it makes.</summary>
    public long Count { get; }

    /// <summary>Otherwise it thermalizes anew from the replica's start.</summary>
    public bool StartsAtCheckpoint { get; }

    /// <summary>The same, as the word that the outputs have.</summary>
    public string Origin => StartsAtCheckpoint ? "checkpoint" : "start";

    private SweepPoint Point => _request.Point;

    private long StepsOfRun => Point.Schedule.Thermalization + (long)Point.Bins * Point.Schedule.BinSize;

    public static SampleChain[] For(RunStore store, SampleRequest request) =>
        [.. request.Shares().Select(share => new SampleChain(store, request, share.Replica, share.Count))];

    /// <summary>The steps that lie behind a configuration, those of the run included.</summary>
    public long StepsAt(long index) =>
        (StartsAtCheckpoint ? StepsOfRun : Point.Schedule.Thermalization) + (index + 1) * _request.Every;

    /// <summary>Yields one lattice again and again, and moves it in between.</summary>
    public IEnumerable<Lattice> Configurations()
    {
        var chain = StartsAtCheckpoint ? Load() : Begin();
        var random = chain.Spec.Stream(FormattableString.Invariant($"sample {_request.Seed}"));
        var steps = chain.StepsDone;
        for (var index = 0L; index < Count; index++)
        {
            for (var wanted = StepsAt(index); steps < wanted; steps++)
                chain.MoveWith(ref random);
            yield return chain.Lattice;
        }
    }

    /// <summary>
    /// Only the checkpoint after the last bin is the same in every run of a sweep. Any earlier one was saved by the clock, and
    /// with a target error a chain may run past its last counted bin by any amount.
    /// </summary>
    private bool HasFinalCheckpoint() =>
        Point.TargetErrors.Count == 0 && _store.Chains[Point.ChainOf(Replica)].Steps == StepsOfRun;

    private Chain Load()
    {
        var chain = _store.LoadChain(Point, Replica);
        if (chain is null || chain.StepsDone != StepsOfRun)
            throw new IOException($"replica {Replica} of {Point.Point} was run further during the sampling: try again");
        return chain;
    }

    private Chain Begin() =>
        new(new ChainSpec(_store.Asked.Seed, Point.Point, Point.Schedule with { Measure = Measure.None }, Replica));
}

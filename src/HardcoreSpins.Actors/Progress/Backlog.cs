using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>
/// The progress of all chains of a sweep, with totals that stay cheap in a large one. Each total is always the sum over all
/// chains: a chain changes only in <see cref="Update(ChainId, Func{ChainProgress, ChainProgress})"/>, which takes its old state
/// out of the totals and puts the new one in.
/// <code>
///   given up ◄──a judgement, either way──► open ──the store has the bins that it needs──► complete
///                                            ▲                                               │
///                                            └──────it is discarded, or more are needed──────┘
/// </code>
/// </summary>
internal sealed class Backlog
{
    private const int CostliestCount = 1000;

    private readonly Func<ChainId, ChainState> _stored;
    private readonly Sweep? _sweep;

    // The chains of the listed points, and those of searches that have been mentioned so far. None is ever removed.
    private readonly Dictionary<ChainId, ChainProgress> _chains = [];

    // Exactly the chains that have a Failure.
    private readonly HashSet<ChainId> _failed = [];

    // What each search of the sweep wants now. Null until it has said.
    private readonly Dictionary<SpinSystem, SearchProgress?> _searches = [];

    // Chosen at the start, and again after each round of a search.
    private ChainId[] _costliest;

    // The last judgement that was applied, and its reasons by chain. Every chain's Failure follows from these.
    private Judgement _judgement = Judgement.None;
    private Dictionary<ChainId, string> _givenUp = [];

    // Worked out when it is needed, and null again after any change.
    private SearchOutlook? _outlook;

    // Totals over the chains alone. The properties add the outlook of the searches.
    private int _openChains;
    private int _unforeseenChains;
    private double _likelySeconds;
    private double _likelyTotalSeconds;

    /// <param name="stored">What this node's store holds of a chain.</param>
    /// <param name="sweep">Its searches keep the backlog open until <see cref="Follow"/> tells of their end.</param>
    public Backlog(IEnumerable<ChainPlan> plans, Func<ChainId, ChainState> stored, Sweep? sweep = null)
    {
        _stored = stored;
        _sweep = sweep;
        foreach (var plan in plans)
            Put(new ChainProgress(plan, stored(plan.Id), plan.Point.Bins));
        foreach (var search in sweep?.Searches ?? [])
            _searches[search.Goal.System] = null;
        _costliest = FindCostliest();
    }

    /// <summary>Is kept up to date with every change, while this node supervises.</summary>
    public WaitingLine? WaitingLine { get; set; }

    public IEnumerable<ChainProgress> All => _chains.Values;

    /// <summary>The longest chains. Any that could hold up the end of the sweep is among them.</summary>
    public IEnumerable<ChainProgress> Costliest => _costliest.Select(chain => _chains[chain]);

    /// <summary>The chains that are given up and still lack bins.</summary>
    public IEnumerable<ChainProgress> Failed => _failed.Select(chain => _chains[chain]).Where(chain => !chain.IsStored);

    /// <summary>The chains that are neither complete in this node's store nor given up, and the searches that go on.</summary>
    public int Unfinished => _openChains + Outlook.Open;

    /// <summary>The complete chains whose checkpoint lies before their end.</summary>
    public int LackingLastCheckpoint { get; private set; }

    /// <summary>Those of the needed bins that this node's store holds.</summary>
    public long BinsDone { get; private set; }

    public long BinsTotal { get; private set; }

    /// <summary>The most work that the chains may still take, on one worker.</summary>
    public double RemainingSeconds { get; private set; }

    /// <summary><see cref="RemainingSeconds"/>, less what target errors may save, plus later rounds.</summary>
    public double LikelySeconds => _likelySeconds + Outlook.Seconds;

    /// <summary>The same, with the work that is done already.</summary>
    public double LikelyTotalSeconds => _likelyTotalSeconds + Outlook.Seconds;

    /// <summary>The open chains and searches whose end cannot yet be foreseen.</summary>
    public int Unforeseen => _unforeseenChains + Outlook.Unforeseen;

    public bool IsSearching => Outlook.Open > 0;

    private SearchOutlook Outlook
    {
        get
        {
            if (_searches.Count == 0)
                return default;
            _outlook ??= SearchOutlook.Of(_searches.Values, id => _chains[id]);
            return _outlook.Value;
        }
    }

    /// <summary>Null for a chain that is not in the sweep. One that a search could ask for is added on first use.</summary>
    public ChainProgress? Find(ChainId chain) => _chains.GetValueOrDefault(chain) ?? AddIfSought(chain);

    /// <summary>Does nothing for a chain that is not in the sweep, such as one of a removed point.</summary>
    public void Update(ChainId chain, Func<ChainProgress, ChainProgress> change)
    {
        if (Find(chain) is not { } old)
            return;
        AddToTotals(old, sign: -1);
        WaitingLine?.Remove(old);
        Put(change(old));
    }

    /// <summary>Sets the bins that each replica of a point must reach, given its target errors.</summary>
    public void Need(SweepPoint point, int bins) => Update(point, chain => chain with { Needed = bins, IsExamined = true });

    /// <summary>Sets the bin at which a point will probably meet its target errors.</summary>
    public void Expect(SweepPoint point, int bins) => Update(point, chain => chain with { Foreseen = bins });

    /// <summary>Wants what a search wants now, in place of what it wanted before.</summary>
    public void Follow(SearchProgress progress)
    {
        var system = progress.Search.Goal.System;
        if (_searches[system] is { } before)
        {
            foreach (var dropped in before.Generations.Keys.Except(progress.Generations.Keys))
                Update(dropped, chain => chain with { Needed = 0 });
        }
        foreach (var point in progress.Search.Points)
            Update(point, chain => chain with { Plan = chain.Plan with { Point = point }, Needed = point.Bins });
        _searches[system] = progress;
        _outlook = null;
        _costliest = FindCostliest();
    }

    /// <summary>Gives up chains, and takes up again those that a new node can run. Returns false if nothing changed.</summary>
    public bool Apply(Judgement judgement)
    {
        if (judgement.MemoryBytes == _judgement.MemoryBytes && judgement.GivenUp.SequenceEqual(_judgement.GivenUp))
            return false;
        _judgement = judgement;
        _givenUp = judgement.GivenUp.DistinctBy(crash => crash.Chain).ToDictionary(crash => crash.Chain, crash => crash.Reason);
        foreach (var chain in All.Where(chain => chain.Failure != FailureOf(chain)).ToList())
            UpdateFailure(chain);
        return true;
    }

    private string? FailureOf(ChainProgress chain) =>
        chain.Plan.LackOfMemory(_judgement.MemoryBytes) ?? _givenUp.GetValueOrDefault(chain.Plan.Id);

    private void UpdateFailure(ChainProgress chain)
    {
        var failure = FailureOf(chain);
        Update(chain.Plan.Id, old => old with { Failure = failure });
        if (failure is null)
            _failed.Remove(chain.Plan.Id);
        else
            _failed.Add(chain.Plan.Id);
    }

    /// <summary>
    /// Another node's search may be a round ahead, and send bins or jobs of a chain that this node's has not asked for yet. Such
    /// a chain is planned from its name alone, and needs no bins until a round here says so.
    /// </summary>
    private ChainProgress? AddIfSought(ChainId chain)
    {
        if (_sweep?.SoughtPointOf(chain) is not { } point)
            return null;
        var plan = new ChainPlan(_chains.Count, chain, _sweep.Seed, point, ChainCost.Of(point.Point, point.Schedule));
        Put(new ChainProgress(plan, _stored(chain), Needed: 0));
        UpdateFailure(_chains[chain]);
        return _chains[chain];
    }

    private ChainId[] FindCostliest() =>
        [.. All.OrderByDescending(chain => chain.LikelyTotalSeconds).Take(CostliestCount).Select(chain => chain.Plan.Id)];

    private void Update(SweepPoint point, Func<ChainProgress, ChainProgress> change)
    {
        for (var replica = 0; replica < point.Replicas; replica++)
            Update(point.ChainOf(replica), change);
    }

    private void Put(ChainProgress chain)
    {
        _chains[chain.Plan.Id] = chain;
        AddToTotals(chain, sign: +1);
        WaitingLine?.Add(chain);
    }

    private void AddToTotals(ChainProgress chain, int sign)
    {
        _outlook = null;
        var checkpointBin = chain.Stored.Checkpoint?.NextBin ?? 0;
        if (!chain.IsStored && chain.Failure is null)
            _openChains += sign;
        if (chain.IsStored && checkpointBin < chain.Needed)
            LackingLastCheckpoint += sign;
        if (chain.IsUnforeseen)
            _unforeseenChains += sign;
        BinsDone += sign * Math.Min(chain.Stored.Bins, chain.Needed);
        BinsTotal += sign * chain.Needed;
        RemainingSeconds += sign * chain.RemainingSeconds;
        _likelySeconds += sign * chain.LikelySeconds;
        _likelyTotalSeconds += sign * chain.LikelyTotalSeconds;
    }
}

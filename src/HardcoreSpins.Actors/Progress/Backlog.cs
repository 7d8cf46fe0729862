using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>The progress of all chains of a sweep, with totals that stay cheap in a large one.</summary>
internal sealed class Backlog
{
    private readonly Dictionary<ChainId, ChainProgress> _chains = [];
    private readonly HashSet<ChainId> _failed = [];
    private readonly Dictionary<SpinSystem, SearchProgress?> _searches = [];
    private readonly Func<ChainId, ChainState> _stored;
    private readonly Sweep? _sweep;
    private ChainId[] _costliest;
    private Judgement _judgement = Judgement.None;
    private Dictionary<ChainId, string> _givenUp = [];
    private SearchOutlook? _outlook;
    private int _openChains;
    private int _unforeseenChains;
    private double _likelySeconds;
    private double _likelyTotalSeconds;

    /// <param name="sweep">Its searches keep the backlog open until <see cref="Follow"/> tells of their end.</param>
    public Backlog(IEnumerable<ChainPlan> plans, Func<ChainId, ChainState> stored, Sweep? sweep = null)
    {
        (_stored, _sweep) = (stored, sweep);
        foreach (var plan in plans)
            Count(_chains[plan.Id] = new ChainProgress(plan, stored(plan.Id), plan.Point.Bins), +1);
        foreach (var search in sweep?.Searches ?? [])
            _searches[search.Goal.System] = null;
        _costliest = FindCostliest();
    }

    /// <summary>Told of each chain before (-1) and after (+1) it changes.</summary>
    public Action<ChainProgress, int>? Watcher { get; set; }

    public IEnumerable<ChainProgress> All => _chains.Values;

    /// <summary>A thousand at most, among which is any that could hold up the end.</summary>
    public IEnumerable<ChainProgress> Costliest => _costliest.Select(chain => _chains[chain]);

    public IEnumerable<ChainProgress> Failed => _failed.Select(chain => _chains[chain]).Where(chain => !chain.IsStored);

    /// <summary>The chains that are neither complete in this node's store nor given up, and the searches that go on.</summary>
    public int Open => _openChains + Outlook.Open;

    /// <summary>The complete chains whose checkpoint lies before their end.</summary>
    public int Unsaved { get; private set; }

    public long BinsDone { get; private set; }

    public long BinsTotal { get; private set; }

    public double RemainingSeconds { get; private set; }

    /// <summary><see cref="RemainingSeconds"/>, less what target errors may save, plus later rounds.</summary>
    public double LikelySeconds => _likelySeconds + Outlook.Seconds;

    public double LikelyTotalSeconds => _likelyTotalSeconds + Outlook.Seconds;

    /// <summary>The open chains and searches whose end cannot yet be foreseen.</summary>
    public int Unforeseen => _unforeseenChains + Outlook.Unforeseen;

    public bool IsSearching => Outlook.Open > 0;

    private SearchOutlook Outlook =>
        _searches.Count == 0 ? default : _outlook ??= SearchOutlook.Of(_searches.Values, id => _chains[id]);

    public ChainProgress? Find(ChainId chain) => _chains.GetValueOrDefault(chain) ?? Admit(chain);

    /// <summary>Does nothing for a chain that is not in the sweep, such as one of a removed point.</summary>
    public void Update(ChainId chain, Func<ChainProgress, ChainProgress> change)
    {
        if (Find(chain) is not { } old)
            return;
        Count(old, -1);
        Count(_chains[chain] = change(old), +1);
    }

    public void Need(SweepPoint point, int bins) => Update(point, chain => chain with { Needed = bins, IsExamined = true });

    public void Expect(SweepPoint point, int bins) => Update(point, chain => chain with { Foreseen = bins });

    /// <summary>Wants what a search wants now, in place of what it wanted before.</summary>
    public void Follow(SearchProgress progress)
    {
        var system = progress.Search.Goal.System;
        foreach (var dropped in _searches[system]?.Generations.Keys.Except(progress.Generations.Keys) ?? [])
            Update(dropped, chain => chain with { Needed = 0 });
        foreach (var point in progress.Search.Points)
            Update(point, chain => chain with { Plan = chain.Plan with { Point = point }, Needed = point.Bins });
        (_searches[system], _outlook, _costliest) = (progress, null, FindCostliest());
    }

    /// <summary>Gives up chains, and takes up again those that a new node can run. Returns false if nothing changed.</summary>
    public bool Apply(Judgement judgement)
    {
        if (judgement.MemoryBytes == _judgement.MemoryBytes && judgement.GivenUp.SequenceEqual(_judgement.GivenUp))
            return false;
        _judgement = judgement;
        _givenUp = judgement.GivenUp.DistinctBy(crash => crash.Chain).ToDictionary(crash => crash.Chain, crash => crash.Reason);
        All.Where(chain => chain.Failure != FailureOf(chain)).ToList().ForEach(Judge);
        return true;
    }

    private string? FailureOf(ChainProgress chain) =>
        chain.Plan.LackOfMemory(_judgement.MemoryBytes) ?? _givenUp.GetValueOrDefault(chain.Plan.Id);

    private void Judge(ChainProgress chain)
    {
        Update(chain.Plan.Id, old => old with { Failure = FailureOf(old) });
        _ = FailureOf(chain) is null ? _failed.Remove(chain.Plan.Id) : _failed.Add(chain.Plan.Id);
    }

    /// <summary>Any chain that a search could ask for is known on sight, and needs no bins until a round says so.</summary>
    private ChainProgress? Admit(ChainId chain)
    {
        if (_sweep?.SoughtPointOf(chain) is not { } point)
            return null;
        var plan = new ChainPlan(_chains.Count, chain, _sweep.Seed, point, ChainCost.Of(point.Point, point.Schedule));
        Count(_chains[chain] = new ChainProgress(plan, _stored(chain), Needed: 0), +1);
        Judge(_chains[chain]);
        return _chains[chain];
    }

    private ChainId[] FindCostliest() =>
        [.. All.OrderByDescending(chain => chain.LikelyTotalSeconds).Take(1000).Select(chain => chain.Plan.Id)];

    private void Update(SweepPoint point, Func<ChainProgress, ChainProgress> change)
    {
        for (var replica = 0; replica < point.Replicas; replica++)
            Update(point.ChainOf(replica), change);
    }

    private void Count(ChainProgress chain, int sign)
    {
        _outlook = null;
        _openChains += chain.IsStored || chain.Failure is not null ? 0 : sign;
        Unsaved += chain.IsStored && (chain.Stored.Checkpoint?.NextBin ?? 0) < chain.Needed ? sign : 0;
        BinsDone += sign * Math.Min(chain.Stored.Bins, chain.Needed);
        BinsTotal += sign * chain.Needed;
        RemainingSeconds += sign * chain.RemainingSeconds;
        _likelySeconds += sign * chain.LikelySeconds;
        _likelyTotalSeconds += sign * chain.LikelyTotalSeconds;
        _unforeseenChains += chain.IsUnforeseen ? sign : 0;
        Watcher?.Invoke(chain, sign);
    }
}

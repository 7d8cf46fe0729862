namespace HardcoreSpins.Actors;

/// <summary>The progress of all chains of a sweep, with totals that stay cheap in a large one.</summary>
internal sealed class Backlog
{
    private readonly Dictionary<ChainId, ChainProgress> _chains = [];
    private readonly HashSet<ChainId> _failed = [];
    private readonly ChainId[] _costliest;
    private Judgement _judgement = Judgement.None;

    public Backlog(IEnumerable<ChainPlan> plans, Func<ChainId, ChainState> stored)
    {
        foreach (var plan in plans)
            Count(_chains[plan.Id] = new ChainProgress(plan, stored(plan.Id), plan.Point.Bins), +1);
        _costliest = [.. All.OrderByDescending(chain => chain.LikelyTotalSeconds).Take(1000).Select(chain => chain.Plan.Id)];
    }

    /// <summary>Told of each chain before (-1) and after (+1) it changes.</summary>
    public Action<ChainProgress, int>? Watcher { get; set; }

    public IEnumerable<ChainProgress> All => _chains.Values;

    /// <summary>A thousand at most, among which is any that could hold up the end.</summary>
    public IEnumerable<ChainProgress> Costliest => _costliest.Select(chain => _chains[chain]);

    public IEnumerable<ChainProgress> Failed => _failed.Select(chain => _chains[chain]).Where(chain => !chain.IsStored);

    /// <summary>The chains that are neither complete in this node's store nor given up.</summary>
    public int Open { get; private set; }

    /// <summary>The complete chains whose checkpoint lies before their end.</summary>
    public int Unsaved { get; private set; }

    public long BinsDone { get; private set; }

    public long BinsTotal { get; private set; }

    public double RemainingSeconds { get; private set; }

    /// <summary>Less than <see cref="RemainingSeconds"/> by what target errors will probably save.</summary>
    public double LikelySeconds { get; private set; }

    public double LikelyTotalSeconds { get; private set; }

    /// <summary>The open chains whose end cannot yet be foreseen.</summary>
    public int Unforeseen { get; private set; }

    public ChainProgress? Find(ChainId chain) => _chains.GetValueOrDefault(chain);

    /// <summary>Does nothing for a chain that is not in the sweep, such as one of a removed point.</summary>
    public void Update(ChainId chain, Func<ChainProgress, ChainProgress> change)
    {
        if (!_chains.TryGetValue(chain, out var old))
            return;
        Count(old, -1);
        Count(_chains[chain] = change(old), +1);
    }

    public void Need(SweepPoint point, int bins) => Update(point, chain => chain with { Needed = bins, IsExamined = true });

    public void Expect(SweepPoint point, int bins) => Update(point, chain => chain with { Foreseen = bins });

    /// <summary>Gives up chains, and takes up again those that a new node can run. Returns false if nothing changed.</summary>
    public bool Apply(Judgement judgement)
    {
        if (judgement.MemoryBytes == _judgement.MemoryBytes && judgement.GivenUp.SequenceEqual(_judgement.GivenUp))
            return false;
        _judgement = judgement;
        var reasons =
            judgement.GivenUp.DistinctBy(crash => crash.Chain).ToDictionary(crash => crash.Chain, crash => crash.Reason);
        string? FailureOf(ChainProgress chain) =>
            chain.Plan.Shortage(judgement.MemoryBytes) ?? reasons.GetValueOrDefault(chain.Plan.Id);
        foreach (var chain in All.Where(chain => chain.Failure != FailureOf(chain)).ToList())
        {
            Update(chain.Plan.Id, old => old with { Failure = FailureOf(old) });
            _ = FailureOf(chain) is null ? _failed.Remove(chain.Plan.Id) : _failed.Add(chain.Plan.Id);
        }
        return true;
    }

    private void Update(SweepPoint point, Func<ChainProgress, ChainProgress> change)
    {
        for (var replica = 0; replica < point.Replicas; replica++)
            Update(point.ChainOf(replica), change);
    }

    private void Count(ChainProgress chain, int sign)
    {
        Open += chain.IsStored || chain.Failure is not null ? 0 : sign;
        Unsaved += chain.IsStored && (chain.Stored.Checkpoint?.NextBin ?? 0) < chain.Needed ? sign : 0;
        BinsDone += sign * Math.Min(chain.Stored.Bins, chain.Needed);
        BinsTotal += sign * chain.Needed;
        RemainingSeconds += sign * chain.RemainingSeconds;
        LikelySeconds += sign * chain.LikelySeconds;
        LikelyTotalSeconds += sign * chain.LikelyTotalSeconds;
        Unforeseen += chain.IsUnforeseen ? sign : 0;
        Watcher?.Invoke(chain, sign);
    }
}

namespace HardcoreSpins.Actors;

/// <summary>The progress of all chains, with the queues and totals that keep each decision cheap in a large sweep.</summary>
internal sealed class Backlog
{
    private readonly Dictionary<ChainId, ChainProgress> _chains = [];
    private readonly SortedSet<ChainProgress> _byTurn = new(Comparer<ChainProgress>.Create((a, b) => a.Turn.CompareTo(b.Turn)));

    private readonly SortedSet<ChainProgress> _byLength = new(Comparer<ChainProgress>.Create(
        (a, b) => (b.RemainingSeconds, a.Plan.Number).CompareTo((a.RemainingSeconds, b.Plan.Number))));

    public Backlog(IEnumerable<ChainPlan> plans, Func<ChainId, ChainState> stored)
    {
        foreach (var plan in plans)
            Count(_chains[plan.Id] = new ChainProgress(plan, stored(plan.Id), plan.Point.Bins), +1);
    }

    public IEnumerable<ChainProgress> All => _chains.Values;

    /// <summary>The chains that need work and that nobody is running, in their turn.</summary>
    public IReadOnlyCollection<ChainProgress> Waiting => _byTurn;

    /// <summary>The waiting chain with the most work left, of those whose end is known.</summary>
    public ChainProgress? Longest => _byLength.Min;

    /// <summary>The chains that are neither complete in this node's store nor given up.</summary>
    public int Open { get; private set; }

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

    private void Update(SweepPoint point, Func<ChainProgress, ChainProgress> change)
    {
        for (var replica = 0; replica < point.Replicas; replica++)
            Update(point.ChainOf(replica), change);
    }

    private void Count(ChainProgress chain, int sign)
    {
        Open += chain.IsStored || chain.Failure is not null ? 0 : sign;
        BinsDone += sign * Math.Min(chain.Stored.Bins, chain.Needed);
        BinsTotal += sign * chain.Needed;
        RemainingSeconds += sign * chain.RemainingSeconds;
        LikelySeconds += sign * chain.LikelySeconds;
        LikelyTotalSeconds += sign * chain.LikelyTotalSeconds;
        Unforeseen += chain.IsUnforeseen ? sign : 0;
        if (!chain.NeedsWork || chain.Leases > 0)
            return;
        _ = sign > 0 ? _byTurn.Add(chain) : _byTurn.Remove(chain);
        if (!chain.HasTargetErrors)
            _ = sign > 0 ? _byLength.Add(chain) : _byLength.Remove(chain);
    }
}

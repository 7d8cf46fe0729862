namespace HardcoreSpins.Actors;

/// <summary>
/// The chains that need work and that nobody is running. Only a supervisor keeps one, and the backlog keeps it up to date.
/// </summary>
internal sealed class WaitingLine
{
    private readonly SortedSet<ChainProgress> _byTurn = new(Comparer<ChainProgress>.Create((a, b) => a.Turn.CompareTo(b.Turn)));

    // The same chains without those that have target errors, the longest first.
    private readonly SortedSet<ChainProgress> _byLength = new(Comparer<ChainProgress>.Create(CompareLongestFirst));

    public WaitingLine(Backlog backlog)
    {
        foreach (var chain in backlog.All)
            Add(chain);
        backlog.WaitingLine = this;
    }

    /// <summary>In the order of <see cref="ChainProgress.Turn"/>.</summary>
    public IReadOnlyCollection<ChainProgress> InTurn => _byTurn;

    /// <summary>The one with the most work left, of those whose end is known.</summary>
    public ChainProgress? Longest => _byLength.Min;

    /// <summary>Does nothing unless the chain is waiting.</summary>
    public void Add(ChainProgress chain)
    {
        if (!IsWaiting(chain))
            return;
        _byTurn.Add(chain);
        if (!chain.HasTargetErrors)
            _byLength.Add(chain);
    }

    /// <param name="chain">As it was when it was added, since that decides its place.</param>
    public void Remove(ChainProgress chain)
    {
        if (!IsWaiting(chain))
            return;
        _byTurn.Remove(chain);
        if (!chain.HasTargetErrors)
            _byLength.Remove(chain);
    }

    private static bool IsWaiting(ChainProgress chain) => chain.NeedsWork && chain.Leases == 0;

    private static int CompareLongestFirst(ChainProgress a, ChainProgress b)
    {
        var byLength = b.RemainingSeconds.CompareTo(a.RemainingSeconds);
        return byLength != 0 ? byLength : a.Plan.Number.CompareTo(b.Plan.Number);
    }
}

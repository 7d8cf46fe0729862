namespace HardcoreSpins.Actors;

/// <summary>The chains that need work and that nobody is running. Only a supervisor keeps one.</summary>
internal sealed class WaitingLine
{
    private readonly SortedSet<ChainProgress> _byTurn = new(Comparer<ChainProgress>.Create((a, b) => a.Turn.CompareTo(b.Turn)));

    private readonly SortedSet<ChainProgress> _byLength = new(Comparer<ChainProgress>.Create(
        (a, b) => (b.RemainingSeconds, a.Plan.Number).CompareTo((a.RemainingSeconds, b.Plan.Number))));

    public WaitingLine(Backlog backlog)
    {
        foreach (var chain in backlog.All)
            Count(chain, +1);
        backlog.Watcher = Count;
    }

    public IReadOnlyCollection<ChainProgress> InTurn => _byTurn;

    /// <summary>The one with the most work left, of those whose end is known.</summary>
    public ChainProgress? Longest => _byLength.Min;

    private void Count(ChainProgress chain, int sign)
    {
        if (!chain.NeedsWork || chain.Leases > 0)
            return;
        _ = sign > 0 ? _byTurn.Add(chain) : _byTurn.Remove(chain);
        if (!chain.HasTargetErrors)
            _ = sign > 0 ? _byLength.Add(chain) : _byLength.Remove(chain);
    }
}

namespace HardcoreSpins.Actors;

/// <summary>A chain as the supervisor sees it. Seconds here are those that <see cref="ChainCost"/> expects.</summary>
/// <param name="Stored">This node's copy.</param>
/// <param name="Needed">The bins that it must reach.</param>
internal sealed record ChainProgress(ChainPlan Plan, ChainState Stored, int Needed)
{
    /// <summary>Enough bins for a first estimate with an error bar.</summary>
    public const int PreviewBins = 20;

    /// <summary>A copy that another node has announced.</summary>
    public (string Node, ChainState State)? Elsewhere { get; init; }

    /// <summary>How many nodes are running it.</summary>
    public int Leases { get; init; }

    /// <summary>Why no node can run it.</summary>
    public string? Failure { get; init; }

    /// <summary>False until the stored bins have been held against the target errors, which they may meet already.</summary>
    public bool IsExamined { get; init; } = Plan.Point.TargetErrors.Count == 0;

    public ChainState Furthest => Elsewhere is var (_, state) && state.IsAheadOf(Stored) ? state : Stored;

    public bool IsStored => Stored.Bins >= Needed;

    public bool NeedsWork => IsExamined && !IsStored && Furthest.Bins < Needed && Failure is null;

    public bool NeedsPreview => Furthest.Bins < PreviewBins;

    public bool HasTargetErrors => Plan.Point.TargetErrors.Count > 0;

    public long Steps => Math.Max(0, Furthest.Steps);

    public double TotalSeconds => Plan.StepsUntil(Needed) * Plan.Cost.SecondsPerStep;

    public double RemainingSeconds => IsStored ? 0 : Math.Max(0, Plan.StepsUntil(Needed) - Steps) * Plan.Cost.SecondsPerStep;

    /// <summary>Previews come first, the cheapest and first replicas ahead; then the chain that has come the least far.</summary>
    public (int Phase, double Key, int Number) Turn => NeedsPreview
        ? (Math.Min(1, Plan.Id.Replica), Plan.StepsUntil(PreviewBins) * Plan.Cost.SecondsPerStep, Plan.Number)
        : (2, (double)Steps / Plan.StepsUntil(Needed), Plan.Number);
}

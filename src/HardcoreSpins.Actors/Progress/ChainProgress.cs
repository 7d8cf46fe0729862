namespace HardcoreSpins.Actors;

/// <summary>A chain as a node sees it. Seconds here are those that <see cref="ChainCost"/> expects.</summary>
/// <param name="Stored">This node's copy.</param>
/// <param name="Needed">The bins that it must reach.</param>
internal sealed record ChainProgress(ChainPlan Plan, ChainState Stored, int Needed)
{
    /// <summary>Enough bins for a first estimate with an error bar.</summary>
    public const int PreviewBins = 20;

    /// <summary>What other nodes have offered the supervisor: the copy with the latest checkpoint, and the most bins.</summary>
    public (string Node, ChainState State, int Bins)? Elsewhere { get; init; }

    /// <summary>How many nodes are running it.</summary>
    public int Leases { get; init; }

    /// <summary>Why no node can run it.</summary>
    public string? Failure { get; init; }

    /// <summary>False until the stored bins have been held against the target errors, which they may meet already.</summary>
    public bool IsExamined { get; init; } = Plan.Point.TargetErrors.Count == 0;

    /// <summary>The bin at which it will probably meet its target errors; null until that can be told.</summary>
    public int? Foreseen { get; init; }

    /// <summary>The copy to go on from.</summary>
    public ChainState Furthest => Elsewhere is var (_, state, _) && state.ResumesLaterThan(Stored) ? state : Stored;

    /// <summary>The most that any copy has. Bins may travel without their checkpoint.</summary>
    public int Bins => Elsewhere is not var (_, state, bins) || state.Generation < Stored.Generation ? Stored.Bins
        : state.Generation > Stored.Generation ? bins
        : Math.Max(bins, Stored.Bins);

    public bool IsStored => Stored.Bins >= Needed;

    public bool NeedsWork => IsExamined && !IsStored && Bins < Needed && Failure is null;

    public bool NeedsPreview => Bins < PreviewBins;

    public bool HasTargetErrors => Plan.Point.TargetErrors.Count > 0;

    /// <summary>Whether its bins decide what is to be done next.</summary>
    public bool IsAwaited => HasTargetErrors || Plan.Point.IsSought;

    public long Steps => Math.Max(0, Furthest.Steps);

    /// <summary>Some node probably has the checkpoint that goes with the last bin.</summary>
    public long LikelySteps => Math.Max(Steps, Bins > 0 ? Plan.StepsUntil(Bins) : 0);

    /// <summary>Its ceiling is all that is known of its end, and may be far beyond it.</summary>
    public bool IsUnforeseen => HasTargetErrors && Foreseen is null && !IsStored && Failure is null;

    /// <summary>The most that it may still take.</summary>
    public double RemainingSeconds => SecondsBetween(Steps, Needed);

    /// <summary>What it will probably still take.</summary>
    public double LikelySeconds => SecondsBetween(LikelySteps, LikelyBins);

    public double LikelyTotalSeconds => Needed == 0 ? 0 : Plan.StepsUntil(LikelyBins) * Plan.Cost.SecondsPerStep;

    /// <summary>
    /// Previews come first, the cheapest and first replicas ahead. Then a search's round, the longest ahead, since the next
    /// waits for it. Then the chain that has come the least far.
    /// </summary>
    public (int Phase, double Key, int Number) Turn => NeedsPreview
        ? (Math.Min(1, Plan.Id.Replica), Plan.StepsUntil(PreviewBins) * Plan.Cost.SecondsPerStep, Plan.Number)
        : Plan.Point.IsSought ? (2, -RemainingSeconds, Plan.Number)
        : (2, (double)Steps / Plan.StepsUntil(Needed), Plan.Number);

    // A chain that has passed the foreseen bin has not met its targets there.
    private int LikelyBins => Math.Min(Needed, Math.Max(Foreseen ?? Needed, Bins + 1));

    private double SecondsBetween(long steps, int bins) =>
        IsStored ? 0 : Math.Max(0, Plan.StepsUntil(bins) - steps) * Plan.Cost.SecondsPerStep;
}

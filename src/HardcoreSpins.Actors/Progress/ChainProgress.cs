namespace HardcoreSpins.Actors;

/// <summary>A chain as a node sees it. Seconds here are those that <see cref="ChainCost"/> expects.</summary>
/// <param name="Stored">This node's copy.</param>
/// <param name="Needed">The bins that it must reach.</param>
internal sealed record ChainProgress(ChainPlan Plan, ChainState Stored, int Needed)
{
    /// <summary>Enough bins for a first estimate with an error bar.</summary>
    public const int PreviewBins = 20;

    /// <summary>What other nodes hold beyond this node's copy. Only a supervisor keeps track of it.</summary>
    public RemoteCopy? Elsewhere { get; init; }

    /// <summary>How many nodes are running it or have been granted it. Only a supervisor keeps track of it.</summary>
    public int Leases { get; init; }

    /// <summary>Why no node can run it.</summary>
    public string? Failure { get; init; }

    /// <summary>False until the stored bins have been checked against the target errors, which they may meet already.</summary>
    public bool IsExamined { get; init; } = Plan.Point.TargetErrors.Count == 0;

    /// <summary>The bin at which it will probably meet its target errors; null until that can be told.</summary>
    public int? Foreseen { get; init; }

    /// <summary>The copy to go on from.</summary>
    public ChainState Furthest => Elsewhere is { } remote && remote.State.ResumesLaterThan(Stored) ? remote.State : Stored;

    /// <summary>The most that any copy has. Bins may travel without their checkpoint.</summary>
    public int Bins
    {
        get
        {
            if (Elsewhere is not { } remote || remote.State.Generation < Stored.Generation)
                return Stored.Bins;
            return remote.State.Generation > Stored.Generation ? remote.Bins : Math.Max(remote.Bins, Stored.Bins);
        }
    }

    /// <summary>This node's own store has all the bins that are needed.</summary>
    public bool IsStored => Stored.Bins >= Needed;

    /// <summary>No known copy has all the bins, so a worker must make more.</summary>
    public bool NeedsWork => IsExamined && !IsStored && Bins < Needed && Failure is null;

    public bool NeedsPreview => Bins < PreviewBins;

    public bool HasTargetErrors => Plan.Point.TargetErrors.Count > 0;

    /// <summary>Whether its bins decide what is to be done next.</summary>
    public bool IsAwaited => HasTargetErrors || Plan.Point.IsSought;

    /// <summary>Those behind the checkpoint that a job would start from.</summary>
    public long Steps => Math.Max(0, Furthest.Steps);

    /// <summary>The steps up to the last known bin, since some node probably has the checkpoint that goes with it.</summary>
    public long LikelySteps => Math.Max(Steps, Bins > 0 ? Plan.StepsUntil(Bins) : 0);

    /// <summary>It will stop at its target errors, but when cannot be told yet. That may be long before its last bin.</summary>
    public bool IsUnforeseen => HasTargetErrors && Foreseen is null && !IsStored && Failure is null;

    /// <summary>The most that it may still take.</summary>
    public double RemainingSeconds => SecondsBetween(Steps, Needed);

    /// <summary>What it will probably still take.</summary>
    public double LikelySeconds => SecondsBetween(LikelySteps, LikelyBins);

    /// <summary>What it will probably have taken from its start to its end.</summary>
    public double LikelyTotalSeconds => Needed == 0 ? 0 : Plan.StepsUntil(LikelyBins) * Plan.Cost.SecondsPerStep;

    /// <summary>
    /// Its place in the waiting line, where the lowest goes first. The previews of first replicas lead, and then the other
    /// previews, the cheapest ahead. The chains of a search follow, the longest ahead, since its next round waits for them.
    /// Last come the listed points, and of those first the chain that has done the smallest share of its steps.
    /// </summary>
    public (int Phase, double Key, int Number) Turn
    {
        get
        {
            const int FirstPreviews = 0, OtherPreviews = 1, AfterPreviews = 2;
            if (NeedsPreview)
            {
                var previewSeconds = Plan.StepsUntil(PreviewBins) * Plan.Cost.SecondsPerStep;
                return (Plan.Id.Replica == 0 ? FirstPreviews : OtherPreviews, previewSeconds, Plan.Number);
            }
            // The first key is negative and the second is not, which puts searches ahead.
            var key = Plan.Point.IsSought ? -RemainingSeconds : (double)Steps / Plan.StepsUntil(Needed);
            return (AfterPreviews, key, Plan.Number);
        }
    }

    // A chain that has passed the foreseen bin has not met its targets there.
    private int LikelyBins => Math.Min(Needed, Math.Max(Foreseen ?? Needed, Bins + 1));

    private double SecondsBetween(long steps, int bins) =>
        IsStored ? 0 : Math.Max(0, Plan.StepsUntil(bins) - steps) * Plan.Cost.SecondsPerStep;
}

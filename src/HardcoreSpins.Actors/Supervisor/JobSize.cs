namespace HardcoreSpins.Actors;

/// <summary>
/// Cuts chains into jobs: long enough to be cheap, and short enough that all points advance and all workers end together.
/// A job has two limits, a bin and a time, and ends at whichever it reaches first.
/// </summary>
internal static class JobSize
{
    private const double ShortestPreviewSeconds = 0.02;
    private const double ShortestSeconds = 0.2;
    private const double LongestSeconds = 300;

    // A job takes at most this share of a worker's remaining time, so jobs get shorter towards the end of the sweep.
    private const double ShareOfRemainingTime = 0.25;

    /// <param name="secondsPerWorker">The work left in the whole sweep, for each worker.</param>
    public static Job For(ChainProgress chain, string self, double secondsPerWorker)
    {
        var checkpointSeconds = Timing.SecondsPerCheckpoint(chain.Plan.Cost);
        var share = Math.Clamp(secondsPerWorker * ShareOfRemainingTime, ShortestSeconds, LongestSeconds);
        var from = chain.Furthest;
        var holder = ReferenceEquals(from, chain.Stored) ? self : chain.Elsewhere!.Value.Node;
        return new Job(from, holder, UntilBin(chain, checkpointSeconds), Seconds: Math.Max(checkpointSeconds, share));
    }

    private static int UntilBin(ChainProgress chain, double checkpointSeconds)
    {
        var shortestSeconds = chain.NeedsPreview || chain.HasTargetErrors ? ShortestPreviewSeconds : ShortestSeconds;
        var fewestSteps = (long)(Math.Max(checkpointSeconds, shortestSeconds) / chain.Plan.Cost.SecondsPerStep);
        var until = Math.Max(NextMilestone(chain), chain.Plan.BinsAfter(chain.Steps + fewestSteps));
        return (int)Math.Min(chain.Needed, until);
    }

    /// <summary>The bin at which the chain should let others have their turn.</summary>
    private static long NextMilestone(ChainProgress chain)
    {
        if (chain.NeedsPreview)
            return ChainProgress.PreviewBins;
        // A point may meet its target at any bin, and what a job makes beyond that is wasted. So it grows by only an eighth.
        if (chain.HasTargetErrors)
            return chain.Bins + chain.Bins / 8L + 1;
        return 2L * chain.Bins;
    }
}

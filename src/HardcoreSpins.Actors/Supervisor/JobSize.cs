namespace HardcoreSpins.Actors;

/// <summary>
/// Cuts chains into jobs: long enough to be cheap, and short enough that all points advance and all workers end together.
/// </summary>
internal static class JobSize
{
    private const double ShortestPreviewSeconds = 0.02;
    private const double ShortestSeconds = 0.2;
    private const double LongestSeconds = 300;

    /// <param name="secondsPerWorker">The work left in the whole sweep, for each worker.</param>
    public static Job For(ChainProgress chain, string self, double secondsPerWorker)
    {
        var (plan, from) = (chain.Plan, chain.Furthest);
        var worthACheckpoint = Timing.SecondsPerCheckpoint(plan.Cost);
        var shortest = Math.Max(
            worthACheckpoint, chain.NeedsPreview || chain.HasTargetErrors ? ShortestPreviewSeconds : ShortestSeconds);

        // A point may meet its target at any bin, and what a job makes beyond that bin is wasted.
        var grown = chain.HasTargetErrors ? chain.Bins + chain.Bins / 8L + 1 : 2L * chain.Bins;
        var until = Math.Max(
            chain.NeedsPreview ? ChainProgress.PreviewBins : grown,
            plan.BinsAfter(chain.Steps + (long)(shortest / plan.Cost.SecondsPerStep)));

        var seconds = Math.Max(worthACheckpoint, Math.Clamp(secondsPerWorker / 4, ShortestSeconds, LongestSeconds));
        var holder = ReferenceEquals(from, chain.Stored) ? self : chain.Elsewhere!.Value.Node;
        return new Job(from, holder, (int)Math.Min(chain.Needed, until), seconds);
    }
}

namespace HardcoreSpins.Analysis;

/// <summary>
/// A point with target errors is examined at fixed lengths, when all its replicas hold exactly that many bins, and stops
/// at the first that meets every target. The lengths depend on the number of replicas alone.
/// </summary>
internal static class StoppingRule
{
    // With fewer independent bins an error is so noisy that a lucky low one would stop the point.
    private const int FewestBins = 64;
    private const int FewestBinsOfAReplica = 8;

    public static long FirstCheck(int replicas) => Math.Max(FewestBinsOfAReplica, (FewestBins + replicas - 1) / replicas);

    /// <summary>An eighth further on: little overshoot, and few chances for a lucky error.</summary>
    public static long CheckAfter(long check) => check + check / 8;

    public static bool IsMet(IReadOnlyList<TargetError> targets, Observable[] observables, Jackknife jackknife) =>
        targets.All(target =>
            jackknife.Deviations(Array.Find(observables, observable => observable.Name == target.Observable)!.Of) is { } found
            && Bunching.Of(found.Deviations) is { } bunching
            && (bunching.IndependentBunches >= FewestBins || bunching.IsRounding(found.Value))
            && target.IsMetBy(bunching.Around(found.Value)));
}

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
        targets.All(target => IsMet(target, observables.First(observable => observable.Name == target.Observable), jackknife));

    private static bool IsMet(TargetError target, Observable observable, Jackknife jackknife)
    {
        if (jackknife.Deviations(observable.Of) is not var (value, deviations) || Bunching.Of(deviations) is not { } bunching)
            return false;
        var isErrorTrusted = bunching.IndependentBunches >= FewestBins || bunching.IsRounding(value);
        return isErrorTrusted && target.IsMetBy(bunching.Around(value));
    }
}

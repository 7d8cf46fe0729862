namespace HardcoreSpins.Analysis;

/// <summary>
/// A point with target errors is examined at fixed lengths, when all its replicas hold exactly that many bins, and stops
/// at the first that meets every target. The lengths depend on the number of replicas alone. Samples of disorder
/// also stop where their scatter puts a target out of reach.
/// </summary>
internal static class StoppingRule
{
    // With fewer independent bins an error is so noisy that a lucky low one would stop the point.
    private const int FewestBins = 64;
    private const int FewestBinsOfAReplica = 8;

    // Of a variance. Removing this much would lower the error by a twentieth.
    private const double NegligibleShare = 0.1;

    public static long FirstCheck(int replicas) => Math.Max(FewestBinsOfAReplica, (FewestBins + replicas - 1) / replicas);

    /// <summary>An eighth further on: little overshoot, and few chances for a lucky error.</summary>
    public static long CheckAfter(long check) => check + check / 8;

    public static bool Stops(IReadOnlyList<TargetError> targets, Observable[] observables, Jackknife jackknife) => targets.All(
        target => IsSettled(target, observables.First(observable => observable.Name == target.Observable), jackknife));

    private static bool IsSettled(TargetError target, Observable observable, Jackknife jackknife)
    {
        if (jackknife.Deviations(observable.Of) is not var (value, deviations))
            return false;
        if (jackknife.BunchingOf(deviations) is not { } bunching)
            return false;
        var estimate = bunching.Around(value);
        if (observable.Path?.Invoke(jackknife) is { } path)
            estimate = estimate.Widened(path.Total);
        if (jackknife.Samples is { } samples)
            return IsSettledOverSamples(target, estimate, samples, ThermalNoise.Of(jackknife, observable.Of));
        var isErrorTrusted = bunching.IndependentBunches >= FewestBins || bunching.IsRounding(value);
        return isErrorTrusted && target.IsMetBy(estimate);
    }

    // More bins shrink only the thermal part of the error. Once that is small, a target that the rest misses is out of reach.
    private static bool IsSettledOverSamples(TargetError target, Estimate estimate, int samples, ThermalNoise? thermal)
    {
        if (thermal is not { HasConverged: true } || estimate.Error is not { } error)
            return false;
        var thermalVariance = thermal.Error * thermal.Error;
        var isMostlyDisorder = thermalVariance <= NegligibleShare * error * error;

        // Few samples can agree by luck, so there the target counts as met only once the thermal noise is negligible.
        if (target.IsMetBy(estimate))
            return samples >= PointAnalysis.FewestSamples || isMostlyDisorder || IsFarBelowTarget(thermal.Error);
        return isMostlyDisorder && !target.IsMetBy(estimate with { Error = Math.Sqrt(error * error - thermalVariance) });

        bool IsFarBelowTarget(double noise) => target.IsMetBy(estimate with { Error = noise / Math.Sqrt(NegligibleShare) });
    }
}

namespace HardcoreSpins.Analysis;

/// <summary>The chirality of a frustrated point, and whether its moves can be trusted to reach all configurations.</summary>
internal static class FrustrationObservables
{
    private const double Sigmas = 4;

    public static IEnumerable<Observable> For(Point point, BinLayout layout)
    {
        if (!point.Model.HasThreeSublattices)
            yield break;
        int squared = layout.Frustration.Start.Value + FrustrationSlots.Chirality2;
        int fourth = layout.Frustration.Start.Value + FrustrationSlots.Chirality4;
        yield return new(Observables.Chirality, mean => Math.Sqrt(mean[squared]));
        yield return new(Observables.ChiralityBinder, mean => 1 - mean[fourth] / (3 * mean[squared] * mean[squared]));
    }

    /// <summary>True where the model is doubted outright, or the rival start has not come to agree with the chain.</summary>
    public static bool MayBeStuck(Point point, BinLayout layout, Jackknife jackknife)
    {
        var (first, count) = layout.Frustration.GetOffsetAndLength(layout.Length);
        var gaps = Enumerable.Range(first, count).Skip(FrustrationSlots.FirstGap);
        return Ergodicity.IsDoubted(point.Model) || gaps.Any(slot => IsGapOpen(jackknife, slot));
    }

    // A gap that is still closing has a large error, which must not pass for agreement.
    private static bool IsGapOpen(Jackknife jackknife, int slot)
    {
        if (jackknife.Deviations(mean => mean[slot]) is not var (gap, deviations) || Bunching.Of(deviations) is not { } bunching)
            return false;
        return Math.Abs(gap) > Sigmas * bunching.Error || !bunching.HasConverged;
    }
}

using HardcoreSpins.Analysis;

namespace HardcoreSpins.Actors;

/// <summary>Foresees where a point will meet its target errors, for the time left. No result and no job depends on it.</summary>
internal static class Outlook
{
    // A point stops only at a check. These lie an eighth apart, and the first needs this many bins of all replicas.
    private const double Overshoot = 1 + 1.0 / 16;
    private const int FewestBins = 64;

    /// <summary>The bins that each replica will probably need, or null while there are too few to tell.</summary>
    public static int? BinsExpected(SweepPoint point, PointResult result)
    {
        if (result.Bins < Math.Min(ChainProgress.PreviewBins, point.Bins))
            return null;
        var growth = point.TargetErrors.Max(target => GrowthNeeded(target, result));
        var bins = Math.Max(FewestBins, Overshoot * growth * result.Bins) / point.Replicas;
        return bins < point.Bins ? (int)Math.Ceiling(bins) : point.Bins;
    }

    /// <summary>The factor by which the bins must grow. An error falls as one over the root of their number.</summary>
    private static double GrowthNeeded(TargetError target, PointResult result)
    {
        if (result[target.Observable] is not { Error: { } error } estimate)
            return double.PositiveInfinity;
        var wantedError = target.Error * (target.IsRelative ? estimate.Value : 1);
        return target.IsMetBy(estimate) ? 1 : Math.Pow(error / wantedError, 2);
    }
}

namespace HardcoreSpins.Analysis;

/// <summary>Shares a round's work among the points of a fit, a little at a time, by what it buys for its cost.</summary>
/// <param name="efforts">The points, and their lengths so far.</param>
/// <param name="guide">The fit whose error is to fall. Without one, all points count alike.</param>
internal sealed class RoundBudget(SearchGoal goal, IReadOnlyList<(Point Point, Effort Effort)> efforts, Fit? guide)
{
    // A round costs this share of all work on its points so far. More would overshoot the target, and less add rounds.
    public const double Growth = 0.5;

    // A round lengthens a point by this factor at most, since the shares are noisy and change with the lengths.
    private const int MostGrowthOfPoint = 4;

    // A refit moves by chance as far as its error exceeds the central one, and about half of that ends in the systematic error.
    private const double RefitWeight = 0.5;

    // A chain this costly takes several seconds. Its point then grows by replicas, which can run at the same time.
    private const double LongestChain = 1e9;

    // A new replica must thermalize first, which pays only in a chain that is this many times as long.
    private const int LengthInThermalizations = 10;

    // Times the replicas that the user gave.
    private const int MostReplicasFactor = 64;

    // A point gets a step of growth unasked only if that lengthens it by no more than this factor.
    private const double MostUnearnedGrowth = 1.25;

    private readonly double[] _weights = Weights(efforts, guide);

    /// <summary>The cost of all its points so far.</summary>
    public double Spent => efforts.Sum(one => goal.CostOf(one.Point, one.Effort));

    /// <summary>The factor by which the variance would fall if all points were at their ceiling.</summary>
    public double GainAtCeiling =>
        _weights.Sum() / efforts.Select((one, i) => _weights[i] * one.Effort.Total / goal.Ceiling).Sum();

    /// <summary>The lengths after the next round.</summary>
    /// <param name="isTooShort">Such a point grows at least as fast as the average.</param>
    public (Point Point, Effort Effort)[] Next(Func<Point, bool> isTooShort)
    {
        var growth = guide is null ? 1 : Growth;
        var budget = (1 + growth) * Spent;
        (Point Point, Effort Effort)[] next =
            [.. efforts.Select(one => (one.Point, LeastEffort(one.Point, one.Effort, isTooShort(one.Point))))];
        while (next.Sum(one => goal.CostOf(one.Point, one.Effort)) < budget)
        {
            var candidates = Enumerable.Range(0, next.Length).Where(CanGrow).ToList();
            if (candidates.Count == 0)
                break;
            var best = candidates.MaxBy(VarianceSavedPerCost);
            next[best].Effort = Grown(next[best].Point, next[best].Effort);
        }
        return next;

        bool CanGrow(int i) => next[i].Effort.Total < MostGrowthOfPoint * efforts[i].Effort.Total
            && !IsAtCeiling(next[i].Point, next[i].Effort);

        double VarianceSavedPerCost(int i)
        {
            var (point, now) = next[i];
            var grown = Grown(point, now);
            var saved = _weights[i] * efforts[i].Effort.Total * (1.0 / now.Total - 1.0 / grown.Total);
            return saved / (goal.CostOf(point, grown) - goal.CostOf(point, now));
        }
    }

    // Every point gains a little, which keeps many chains running at once and the shares up to date.
    private Effort LeastEffort(Point point, Effort old, bool isTooShort)
    {
        var grown = Grown(point, old);
        var least = grown.Total <= MostUnearnedGrowth * old.Total ? grown : old;
        while (isTooShort && least.Total < (1 + Growth) * old.Total && !IsAtCeiling(point, least))
            least = Grown(point, least);
        return least;
    }

    private bool IsAtCeiling(Point point, Effort effort) => Grown(point, effort) == effort;

    /// <summary>What each point adds to the squared total error.</summary>
    private static double[] Weights(IReadOnlyList<(Point Point, Effort Effort)> efforts, Fit? guide)
    {
        if (guide is null)
            return [.. efforts.Select(one => 1.0 / one.Effort.Total)];
        var central = SharesIn(guide);
        double[][] refits = [.. guide.Variations.Select(SharesIn)];
        return [.. central.Select((own, i) => own + RefitWeight * refits.Sum(refit => Math.Max(0, refit[i] - own)))];

        double[] SharesIn(Fit fit)
        {
            var shares = fit.Shares.ToDictionary(share => share.Point, share => share.Variance);
            return [.. efforts.Select(one => shares.GetValueOrDefault(one.Point))];
        }
    }

    /// <summary>An eighth longer, or with more replicas. At the ceiling it stays as it is.</summary>
    private Effort Grown(Point point, Effort effort)
    {
        // More bins cannot shrink the scatter between samples of disorder.
        var mostSamples = (int)Math.Min(SearchGoal.MostSamples, goal.Ceiling / effort.Bins);
        if (goal.System.Geometry.HasDisorder && effort.Replicas < mostSamples)
            return effort with { Replicas = Math.Min(mostSamples, effort.Replicas + effort.Replicas / 8 + 1) };

        var isCostly = goal.CostOf(point, effort with { Replicas = 1 }) >= LongestChain;
        var outlastsThermalization = (double)effort.Bins * goal.BinSize >= LengthInThermalizations * goal.Thermalization;
        var wider = effort with { Replicas = effort.Replicas + 1 };
        var hasRoomForReplica = wider.Total <= goal.Ceiling && wider.Replicas <= MostReplicasFactor * goal.Replicas;
        if (isCostly && outlastsThermalization && hasRoomForReplica)
            return wider;
        return effort with { Bins = (int)Math.Min(goal.Ceiling / effort.Replicas, effort.Bins + effort.Bins / 8 + 1) };
    }
}

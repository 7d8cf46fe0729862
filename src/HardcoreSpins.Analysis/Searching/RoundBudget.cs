namespace HardcoreSpins.Analysis;

/// <summary>Shares a round's work among the points of a fit, a little at a time, by what it buys for its cost.</summary>
/// <param name="efforts">The points, and their lengths so far.</param>
/// <param name="guide">The fit whose error is to fall. Without one, all points count alike.</param>
internal sealed class RoundBudget(SearchGoal goal, IReadOnlyList<(Point Point, Effort Effort)> efforts, Fit? guide)
{
    // A round costs this share of all work on its points so far. More would overshoot the target, and less add rounds.
    public const double Growth = 0.5;

    // The shares are noisy, and change with the lengths.
    private const int MostFactor = 4;

    // A refit moves by chance as far as its error exceeds the central one, and about half of that ends in the systematic error.
    private const double RefitWeight = 0.5;

    // A chain this costly takes several seconds. Its point then grows by replicas, which can run at the same time.
    private const double LongestChain = 1e9;
    private const int LengthInThermalizations = 10, MostReplicasFactor = 64;

    private readonly double[] _weights = Weights(efforts, guide);

    public double Spent => efforts.Sum(one => goal.CostOf(one.Point, one.Effort));

    /// <summary>The factor by which the variance would fall if all points were at their ceiling.</summary>
    public double GainAtCeiling =>
        _weights.Sum() / efforts.Select((one, i) => _weights[i] * one.Effort.Total / goal.Ceiling).Sum();

    /// <summary>The lengths after the next round.</summary>
    /// <param name="isStarved">Such a point grows at least as fast as the average.</param>
    public (Point Point, Effort Effort)[] Next(Func<Point, bool> isStarved)
    {
        var budget = (1 + (guide is null ? 1 : Growth)) * Spent;
        (Point Point, Effort Effort)[] next = [.. efforts.Select(one => (one.Point, Least(one.Point, one.Effort)))];
        while (next.Sum(one => goal.CostOf(one.Point, one.Effort)) < budget
            && Enumerable.Range(0, next.Length).Where(CanGrow).ToArray() is [_, ..] growing)
        {
            var best = growing.MaxBy(Yield);
            next[best].Effort = Further(next[best].Point, next[best].Effort);
        }
        return next;

        // Every point gains a little, which keeps the round wide and the shares up to date.
        Effort Least(Point point, Effort old)
        {
            var least = Further(point, old) is var step && step.Total <= 1.25 * old.Total ? step : old;
            while (isStarved(point) && least.Total < (1 + Growth) * old.Total && Further(point, least) != least)
                least = Further(point, least);
            return least;
        }

        bool CanGrow(int i) => next[i].Effort.Total < MostFactor * efforts[i].Effort.Total
            && Further(next[i].Point, next[i].Effort) != next[i].Effort;

        double Yield(int i)
        {
            var (point, now, then) = (next[i].Point, next[i].Effort, Further(next[i].Point, next[i].Effort));
            var saved = _weights[i] * efforts[i].Effort.Total * (1.0 / now.Total - 1.0 / then.Total);
            return saved / (goal.CostOf(point, then) - goal.CostOf(point, now));
        }
    }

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

    /// <summary>An eighth longer, or with a replica more. At the ceiling it stays as it is.</summary>
    private Effort Further(Point point, Effort effort)
    {
        var isLong = goal.CostOf(point, effort with { Replicas = 1 }) >= LongestChain
            && (double)effort.Bins * goal.BinSize >= LengthInThermalizations * goal.Thermalization;
        var wider = effort with { Replicas = effort.Replicas + 1 };
        return isLong && wider.Total <= goal.Ceiling && wider.Replicas <= MostReplicasFactor * goal.Replicas
            ? wider
            : effort with { Bins = (int)Math.Min(goal.Ceiling / effort.Replicas, effort.Bins + effort.Bins / 8 + 1) };
    }
}

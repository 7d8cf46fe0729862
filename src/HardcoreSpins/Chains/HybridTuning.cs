namespace HardcoreSpins;

/// <summary>
/// The hybrid step with the least CPU time × error², as <c>scripts/benchmark.sh plans</c> found it. The optimum is broad, so
/// plain formulas come within about 15% of it. Any plan is exact; a run keeps the one that it began with.
/// </summary>
internal static class HybridTuning
{
    public static StepPlan For(Point point, int papersMoves)
    {
        double delta = point.Model.DeltaOverPi, side = Math.Sqrt(point.Size.Sites);
        var cluster = ExpectedCluster.Limit(point);
        var domains = point.Size.Sites / cluster;

        // Cluster estimators drop the noise of all pairs in different domains, but need the site-by-site move, which loses
        // more the larger the clusters are.
        if (domains > Math.Min(60, 12 + cluster / 15))
            return new(Count(domains / 2), Sweeps: 1, ClusterEstimators: true);

        // Sweeps carry a spin wave across the lattice in a time ∝ L, and moves renew it in a time that falls with Δ.
        if (domains < 1.5 && side * side * delta <= 40 * 40)
            return new(Count(1.5 + 6 * delta * delta), Count(side * (0.25 - 0.22 * delta)));

        // Moves do the long distances, a sweep or two the short ones, and a measurement follows every autocorrelation time.
        var moves = Math.Min(3.5 / delta + Math.Sqrt(side) / 5, papersMoves) + domains / 3;
        return new(Count(moves), Sweeps: side <= 128 && domains < 6 ? 2 : 1);
    }

    private static int Count(double value) => Math.Max(1, (int)Math.Round(value));
}

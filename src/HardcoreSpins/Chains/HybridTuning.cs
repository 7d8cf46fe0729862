namespace HardcoreSpins;

/// <summary>
/// The hybrid step with the least CPU time × error², as <c>scripts/benchmark.sh plans</c> found it. The optimum is broad, so
/// plain formulas come within about 15% of it. Any plan is exact; a run keeps the one that it began with.
/// </summary>
internal static class HybridTuning
{
    public static StepPlan For(Point point)
    {
        double delta = point.Model.DeltaOverPi, side = Math.Sqrt(point.Size.Sites);
        var cluster = ExpectedCluster.Limit(point);
        var domains = point.Size.Sites / cluster;

        // Cluster estimators drop the noise of all pairs in different domains, but need the site-by-site move, which loses
        // more the larger the clusters are.
        if (domains > Math.Min(60, 12 + cluster / 15))
            return new(Count(domains / 2), Sweeps: 1, ClusterEstimators: true);

        // Sweeps are cheap, but need a time ∝ L to carry a spin wave across the lattice, and do little about free vortices.
        // They also keep to a part of the configurations, and only about Δ/π of the plain moves lead out of it.
        if (domains < 1.5 && side <= 56 && (delta < 0.59 || point.Model.ForbidsDefects))
            return new(Count(1.5 + 6 * delta * delta), Count(side * (0.25 - 0.22 * delta)), AimedMoves: delta < 0.05 ? 2 : 0);

        // Aimed moves do the long distances, a sweep or two the short ones, and a measurement follows each autocorrelation time.
        var sweeps = point.Model.ForbidsDefects && side <= 128 ? 2 : 1;
        return new(Moves: 1, sweeps, AimedMoves: Count(1.8 * Math.Sqrt(Math.Sqrt(side)) + domains / 4));
    }

    private static int Count(double value) => Math.Max(1, (int)Math.Round(value));
}

namespace HardcoreSpins;

/// <summary>
/// The hybrid step with the least CPU time × error², as <c>scripts/benchmark.sh plans</c> found it. The optimum is broad, so
/// plain formulas come within about 15% of it. Any plan is exact. Stored searches depend on these formulas.
/// </summary>
internal static class HybridTuning
{
    // With more domains than this, cluster estimators pay on every kernel.
    private const double ManyDomains = 100;

    public static StepPlan For(Point point)
    {
        // A domain is the room that one cluster of the mean size takes.
        var cluster = ExpectedCluster.Limit(point);
        var domains = point.Sites / cluster;

        // Cluster estimators drop the noise of all pairs in different domains, but need the site-by-site move. A sweep of vector
        // spins costs as much as reflecting them all, and renews less.
        var fewestDomains = Kernel.For(point).FewestDomainsForEstimators(cluster);
        if (domains > Math.Min(ManyDomains, fewestDomains))
            return new(Moves: Count(domains / 2), Sweeps: point.Model.IsVector ? 0 : 1, ClusterEstimators: true);
        if (point.Model.IsFrustrated)
            return Frustrated(point, domains);
        return ExpectedCluster.CanOrder(point.Model.Geometry) ? InBox(point) : InPlane(point, domains);
    }

    // In the 120° state a cluster is a few spins or nearly all of them, so the sweeps do most of the work. They draw no random
    // numbers, so the aimed moves must.
    private static StepPlan Frustrated(Point point, double domains) => new(
        Moves: Count(3 + domains / 2),
        Sweeps: point.Model.IsVector && point.Model.DeltaOverPi > 0.5 ? 1 : 3,
        AimedMoves: Count(2 + point.Sites / 16.0));

    // The moves reflect the lattice about once over. Sweeps pay only in the ordered phase, where clusters leave it stiff.
    private static StepPlan InBox(Point point)
    {
        var model = point.Model;
        var clusterShare = ExpectedCluster.InBox(point) / point.Sites;
        var isStiff = model.DeltaOverPi < model.Geometry.ParamagnetAngles[model.Components - 2][^1] - 0.05;
        var ringSweeps = isStiff ? 3 : 0;
        var needsAimedMoves = model.DeltaOverPi < 0.25 || (isStiff && model.IsVector);
        return new(
            Moves: Count(1.2 / clusterShare),
            Sweeps: model.IsVector ? VectorSweeps(model) : ringSweeps,
            AimedMoves: needsAimedMoves ? 3 : 0);
    }

    private static StepPlan InPlane(Point point, double domains)
    {
        var model = point.Model;
        var delta = model.DeltaOverPi;
        var side = Math.Sqrt(point.Sites);

        // Sweeps are cheap, but need a time ∝ L to carry a spin wave across the lattice, and do little about free vortices.
        // They also keep to a part of the configurations, and only about Δ/π of the plain moves lead out of it.
        var isSmall = domains < 1.5 && side <= Kernel.For(point).LongestSideForSweeps;
        var hasNoFreeVortices = delta < 0.59 || model.ForbidsDefects;
        if (isSmall && hasNoFreeVortices)
        {
            return new(
                Moves: Count(1.5 + 6 * delta * delta),
                Sweeps: Count(side * (0.25 - 0.22 * delta)),
                AimedMoves: delta < 0.05 ? 2 : 0);
        }

        // Aimed moves do the long distances, a sweep or two the short ones, and a measurement follows each autocorrelation time.
        var ringSweeps = model.ForbidsDefects && side <= 128 ? 2 : 1;
        return new(
            Moves: 1,
            Sweeps: model.IsVector ? VectorSweeps(model) : ringSweeps,
            AimedMoves: Count(1.8 * Math.Sqrt(Math.Sqrt(side)) + domains / 4));
    }

    private static int VectorSweeps(Model model) => model.DeltaOverPi <= 0.2 ? 1 : 0;

    private static int Count(double value) => Math.Max(1, (int)Math.Round(value));
}

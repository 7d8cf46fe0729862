namespace HardcoreSpins;

/// <summary>What a chain is expected to cost, for planning. Nothing here reaches a result.</summary>
/// <param name="SecondsPerStep">On a recent x86 core, to within a factor of about two.</param>
/// <param name="MemoryBytes">While the chain runs, without any copy of its checkpoint.</param>
public readonly record struct ChainCost(double SecondsPerStep, long MemoryBytes, long CheckpointBytes, long BinBytes)
{
    // Nanoseconds that do not grow with the lattice or the cluster.
    private const double PerStep = 100;
    private const double PerMove = 20;
    private const double PerFlood = 150;
    private const double PerFrustratedAimedMove = 60;

    // A move that also feeds the cluster estimators takes so many times as long.
    private const double EstimatorFactor = 1.57;

    // A checkpoint's counters and random streams.
    private const int CheckpointHeaderBytes = 256;

    public static ChainCost Of(Point point, Schedule schedule)
    {
        var binBytes = (long)sizeof(double) * BinLayout.For(point, schedule).Length;
        var kernel = Kernel.For(point).CostsOf(point);
        MeasurementCost[] optional = [.. MeasurementList.In(schedule.Measure).Select(one => one.Cost(point, schedule))];
        var lattices = Ergodicity.RivalOf(point, schedule.Start) is null ? 1 : 2;

        // The standard observables take one pass over each lattice, and each optional measurement one over the first.
        var measuring = kernel.PerMeasuredSite * (lattices + optional.Length) + optional.Sum(cost => cost.NanosecondsPerSite);
        var seconds = 1e-9 * (lattices * NanosecondsOfMoves(point, schedule.Step, kernel) + point.Sites * measuring);

        // A disordered start works on a copy of its own.
        var startBytes = schedule.Start == Start.Disordered ? Math.Max(sizeof(uint), kernel.SpinBytes) * point.Sites : 0;
        var memoryBytes = lattices * kernel.MemoryBytes + startBytes + optional.Sum(cost => cost.BytesPerSite) * point.Sites;
        var savedPerSite = lattices * kernel.SpinBytes + optional.Sum(cost => cost.StateBytesPerSite);
        var checkpointBytes = savedPerSite * point.Sites + binBytes + CheckpointHeaderBytes;
        return new(seconds, memoryBytes, checkpointBytes, binBytes);
    }

    /// <summary>One step of one lattice, without any measurement.</summary>
    internal static double NanosecondsOfMoves(Point point, StepPlan step, KernelCosts kernel)
    {
        // A kernel takes the quicker way to reflect a cluster, but only the pocket can feed the estimators.
        var cluster = ExpectedCluster.Size(point);
        var byPocket = cluster * kernel.PerPocketSite;
        var byFlood = PerFlood + cluster * kernel.PerFloodedSite;
        var move = PerMove + (step.ClusterEstimators ? EstimatorFactor * byPocket : Math.Min(byPocket, byFlood));
        var aimedMove = point.Model.IsFrustrated ? PerFrustratedAimedMove : move;
        return PerStep + step.Moves * move + step.AimedMoves * aimedMove + step.Sweeps * kernel.PerSweptSite * point.Sites;
    }
}

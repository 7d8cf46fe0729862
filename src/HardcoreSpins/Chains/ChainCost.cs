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
        var seconds = 1e-9 * lattices * NanosecondsPerStep(point, schedule.Step, kernel, optional);

        // A disordered start works on a copy of its own.
        var startBytes = schedule.Start == Start.Disordered ? Math.Max(sizeof(uint), kernel.SpinBytes) * point.Sites : 0;
        var memoryBytes = lattices * kernel.MemoryBytes + startBytes + optional.Sum(cost => cost.BytesPerSite) * point.Sites;
        var checkpointBytes = lattices * kernel.SpinBytes * point.Sites + binBytes + CheckpointHeaderBytes;
        return new(seconds, memoryBytes, checkpointBytes, binBytes);
    }

    private static double NanosecondsPerStep(Point point, StepPlan step, KernelCosts kernel, MeasurementCost[] optional)
    {
        // A kernel takes the quicker way to reflect a cluster, but only the pocket can feed the estimators.
        var cluster = ExpectedCluster.Size(point);
        var byPocket = cluster * kernel.PerPocketSite;
        var byFlood = PerFlood + cluster * kernel.PerFloodedSite;
        var move = PerMove + (step.ClusterEstimators ? EstimatorFactor * byPocket : Math.Min(byPocket, byFlood));
        var aimedMove = point.Model.IsFrustrated ? PerFrustratedAimedMove : move;

        // The standard observables take one pass over the spins, and so does each optional measurement.
        var passes = 1 + optional.Length;
        var measuringPerSite = kernel.PerMeasuredSite * passes + optional.Sum(cost => cost.NanosecondsPerSite);
        return PerStep + step.Moves * move + step.AimedMoves * aimedMove
            + point.Sites * (step.Sweeps * kernel.PerSweptSite + measuringPerSite);
    }
}

namespace HardcoreSpins;

/// <summary>What a chain is expected to cost, for planning. Nothing here reaches a result.</summary>
/// <param name="SecondsPerStep">On a recent x86 core, to within a factor of about two.</param>
/// <param name="MemoryBytes">While the chain runs, without any copy of its checkpoint.</param>
public readonly record struct ChainCost(double SecondsPerStep, long MemoryBytes, long CheckpointBytes, long BinBytes)
{
    public static ChainCost Of(Point point, Schedule schedule)
    {
        var binBytes = (long)sizeof(double) * BinLayout.For(point, schedule).Length;
        var kernel = Kernel.For(point).CostsOf(point);
        var (step, lattices) = (schedule.Step, Ergodicity.RivalOf(point, schedule.Start) is null ? 1 : 2);

        var cluster = ExpectedCluster.Size(point);
        var inPocket = cluster * kernel.PerPocketSite;
        var move = 20 + (step.ClusterEstimators ? 1.57 * inPocket : Math.Min(inPocket, 150 + cluster * kernel.PerFloodedSite));
        var labels = schedule.Measure.HasFlag(Measure.Percolation);
        var measurements = kernel.PerMeasuredSite * (1 + OptionalMeasurement.In(schedule.Measure).Count()) + (labels ? 30 : 0);
        var nanoseconds = 100 + step.Moves * move + step.AimedMoves * (point.Model.IsFrustrated ? 60 : move)
            + point.Sites * (step.Sweeps * kernel.PerSweptSite + measurements);

        // A disordered start works on a copy of its own.
        var spins = lattices * kernel.SpinBytes * point.Sites;
        var start = schedule.Start == Start.Disordered ? Math.Max(sizeof(uint), kernel.SpinBytes) * point.Sites : 0;
        var memory = lattices * kernel.MemoryBytes + start + (labels ? 26L * point.Sites : 0);
        return new(1e-9 * lattices * nanoseconds, memory, spins + binBytes + 256, binBytes);
    }
}

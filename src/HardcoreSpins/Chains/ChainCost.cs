namespace HardcoreSpins;

/// <summary>What a chain is expected to cost, for planning. Nothing here reaches a result.</summary>
/// <param name="SecondsPerStep">On a recent x86 core, to within a factor of about two.</param>
/// <param name="MemoryBytes">While the chain runs, without any copy of its checkpoint.</param>
public readonly record struct ChainCost(double SecondsPerStep, long MemoryBytes, long CheckpointBytes, long BinBytes)
{
    public static ChainCost Of(Point point, Schedule schedule)
    {
        long sites = point.Size.Sites, spinBytes = SpinFormat.Of(Ring.Of(point.Model)).Bytes;
        var binBytes = (long)sizeof(double) * BinLayout.For(point, schedule).Length;
        var step = schedule.Step;

        var cluster = ExpectedCluster.Size(point);
        var inTiles = 250 + cluster * (0.15 + 0.7 * point.Model.DeltaOverPi);
        var move = 20 + (step.ClusterEstimators ? 11 * cluster : Math.Min(7 * cluster, inTiles));
        var measurements = 0.9 * (1 + OptionalMeasurement.In(schedule.Measure).Count());
        var nanoseconds =
            100 + (step.Moves + step.AimedMoves) * move + sites * (step.Sweeps * (0.05 + 0.03 * spinBytes) + measurements);

        var scratch = 300_000 + 3 * sites / 2 + 512L * (point.Size.Width + point.Size.Length);
        return new(1e-9 * nanoseconds, sites * spinBytes + scratch, sites * spinBytes + binBytes + 256, binBytes);
    }
}

namespace HardcoreSpins;

/// <summary>What a chain is expected to cost, for planning. Nothing here reaches a result.</summary>
/// <param name="SecondsPerStep">On a recent x86 core, to within a factor of about two.</param>
/// <param name="MemoryBytes">While the chain runs, without any copy of its checkpoint.</param>
public readonly record struct ChainCost(double SecondsPerStep, long MemoryBytes, long CheckpointBytes, long BinBytes)
{
    public static ChainCost Of(Point point, Schedule schedule)
    {
        var binBytes = (long)sizeof(double) * BinLayout.For(point, schedule).Length;
        var kernel = LatticeFactory.HasTunedKernel(point.Model) ? Kernel.Tuned(point) : Kernel.General(point);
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

    /// <summary>Times are nanoseconds.</summary>
    private readonly record struct Kernel(
        long SpinBytes, long MemoryBytes,
        double PerPocketSite, double PerFloodedSite, double PerSweptSite, double PerMeasuredSite)
    {
        public static Kernel Tuned(Point point)
        {
            long sites = point.Sites, bytes = SpinFormat.Of(Ring.Of(point.Model)).Bytes;
            var scratch = 300_000 + 3 * sites / 2 + 512L * (point.Size.Width + point.Size.Length);
            return new(bytes, sites * bytes + scratch, 7, 0.12 + 0.5 * point.Model.DeltaOverPi, 0.05 + 0.03 * bytes, 0.6);
        }

        public static Kernel General(Point point)
        {
            var (model, layout) = (point.Model, new RowLayout(point, point.Model.IsVector ? 8 : 16));
            long bytes = model.IsVector ? sizeof(double) * model.Components : sizeof(uint);
            // Besides the spins: a byte and some bits a site, tables for each row, and the meter's two layers of components.
            var layerRows = layout.Sites.Rows / (point.Size.Dimensions == 3 ? point.Size.Height : point.Size.Length);
            var memory = 300_000 + (bytes + 3) * layout.Offsets + 300L * layout.Sites.Rows
                + (2 * layerRows + 30L) * sizeof(double) * model.Components * (point.Size.Width + 10);
            var flooded = (model.IsVector ? model.Components : 1) * (point.Size.Dimensions == 3 ? 2.8 : 0.8);
            return new(bytes, memory, model.IsVector ? 14 : 9, flooded, model.IsVector ? 6 : 0.6, 1.6);
        }
    }
}

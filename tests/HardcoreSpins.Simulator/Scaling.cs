namespace HardcoreSpins.Simulator;

/// <param name="Busy">The share of all workers' time that went into steps which nobody had made before.</param>
/// <param name="Received">Bytes a second at the node that received most.</param>
/// <param name="Checkpoints">Bytes of checkpoints a second at the average node.</param>
internal sealed record Throughput(double Busy, double Sent, double Received, double Checkpoints);

/// <summary>A cluster at work with the default timings, from a cold start, while a node fails every ten minutes.</summary>
internal static class Scaling
{
    private const int RealBinSize = 100;
    private const double SimulatedBinSeconds = 20;
    private const double FailureSeconds = 600;
    private const double RepairSeconds = 300;

    public static Throughput Measure(int nodes, int workers, int side, double seconds, int seed = 1)
    {
        string Text(int binSize) => FormattableString.Invariant($$"""
            sizes = [{{side}}], models = [{ delta = [0.54pi, 0.55pi, 0.56pi, 0.57pi] }], replicas = {{nodes * workers * 5 / 16}}
            bins = 1000000, bin-size = {{binSize}}
            """);
        // Fewer and longer bins keep the simulation quick. The network carries the bytes of the real ones.
        var stepSeconds = ChainPlan.AllOf(Catalogue.Parse(Text(RealBinSize)))[0].Cost.SecondsPerStep;
        var weight = Math.Max(1, (int)(SimulatedBinSeconds / (RealBinSize * stepSeconds)));
        var world = new World(seed, new Timing(ClusterOptions.DefaultFailureTimeout), isPool: false)
        {
            Catalogue = new Catalogue { BinWeight = weight, HasFullCheckpoints = true },
        };
        for (var node = 0; node < nodes; node++)
            world.After(world.Between(0, 2), world.Add(workers, speed: 1).Start);
        world.Machines[0].SweepFile = Text(RealBinSize * weight);

        for (var time = FailureSeconds / 2; time < seconds; time += FailureSeconds)
        {
            // The first to fail is the supervisor.
            var victim = time < FailureSeconds ? world.Machines[0] : world.Pick(world.Machines);
            world.At(time, () =>
            {
                victim.Kill();
                victim.IsPowered = false;
            });
            world.At(time + RepairSeconds, victim.Start);
        }
        world.RunFor(seconds);
        return new Throughput(
            world.Machines.Sum(machine => machine.UsefulSeconds) / (nodes * workers * seconds),
            world.Machines.Max(machine => machine.BytesSent) / seconds,
            world.Machines.Max(machine => machine.BytesReceived) / seconds,
            world.Machines.Average(machine => machine.CheckpointBytesReceived) / seconds);
    }
}

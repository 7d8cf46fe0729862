namespace HardcoreSpins.Benchmarks;

/// <summary>The time of each part of a step. The points take turns, so that their figures can be compared.</summary>
internal static class Parts
{
    private const int Rounds = 40, SitesPerTurn = 2_000_000;
    private const int Moves = 0, Sweeps = 1, Measurements = 2, PartCount = 3;

    public static void Print(Point[] points)
    {
        var random = RandomStream.Named("benchmark");
        var lattices = points.Select(Thermalized).ToArray();
        var seconds = new double[points.Length, PartCount];
        var units = new double[points.Length, PartCount];
        var clusters = new double[points.Length];
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var (i, lattice) in lattices.Index())
            {
                var repeats = Math.Max(1, SitesPerTurn / lattice.Point.Sites);
                var moves = (int)Math.Clamp(SitesPerTurn / ExpectedCluster.Size(lattice.Point), 4, 20_000);
                long spins = 0;
                seconds[i, Moves] += CpuTime.Of(() => spins = lattice.Reflect(moves, ref random));
                seconds[i, Sweeps] += CpuTime.Of(() => Repeat(repeats, lattice.Overrelax));
                Func<Observation> measure =
                    StepPlan.For(lattice.Point, Update.Hybrid).SinglePrecision ? lattice.MeasureQuickly : lattice.Measure;
                seconds[i, Measurements] += CpuTime.Of(() => Repeat(repeats, () => measure()));
                units[i, Moves] += spins;
                units[i, Sweeps] += repeats * lattice.Point.Sites;
                units[i, Measurements] += repeats * lattice.Point.Sites;
                clusters[i] += (double)spins / moves / Rounds;
            }
        }

        Console.WriteLine("| Point | Cluster | Reflect, ns a spin | Overrelaxation, ns a site | Measurement, ns a site |");
        foreach (var (i, point) in points.Index())
        {
            var cells = Enumerable.Range(0, PartCount).Select(part => $"{1e9 * seconds[i, part] / units[i, part]:0.00}");
            Console.WriteLine($"| {point} | {clusters[i]:0.#} | {string.Join(" | ", cells)} |");
        }
    }

    private static Lattice Thermalized(Point point)
    {
        var chain = new Chain(new(1, point, Schedule.For(point)));
        Repeat(100, () => chain.Step());
        return chain.Lattice;
    }

    private static void Repeat(int times, Action action)
    {
        for (var i = 0; i < times; i++)
            action();
    }
}

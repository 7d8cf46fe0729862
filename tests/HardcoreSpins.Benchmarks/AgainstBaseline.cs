namespace HardcoreSpins.Benchmarks;

/// <summary>The tables that set us against the C++ programs.</summary>
internal static class AgainstBaseline
{
    private const double RunSeconds = 12, BaselineSeconds = 1.5;

    // An error comes from the scatter of 16 blocks a replica, and of 256 at least. With so few, its square would be 15% off.
    private const int Replicas = 100;

    private static readonly double[] Angles = [0.05, 0.3, 0.56, 0.62, 0.66, 0.8];

    public static void PrintWholeRuns(Point[] points)
    {
        Console.WriteLine("| Point | Baseline, ns a spin | Whole run, ns a spin | Ratio |");
        foreach (var point in points)
        {
            // The paper's step is for its own models. The others measure once in 6V reflected spins.
            var schedule = Kernel.Square.CanRun(point)
                ? Schedule.For(point, Update.Reflect)
                : Schedule.For(point, Update.Reflect, (int)Math.Round(6 * point.Sites / Baseline.Run(point, 1).Cluster));
            var turns = Turns.Take(() => Baseline.Run(point, BaselineSeconds).NanosecondsPerSpin, turn =>
            {
                var run = WholeRun.Make(point, schedule, RunSeconds, turn);
                return 1e9 * run.CpuSeconds / run.Spins;
            });
            Console.WriteLine($"| {point} | {turns.Baseline:0.00} | {turns.Ours:0.00} | {turns.Ratio} |");
        }
    }

    /// <summary>
    /// CPU time × (relative error)². The baseline measures nothing, and is charged nothing for it. Its error is that of our
    /// reflect runs, which are the same Markov chain on the paper's schedule.
    /// </summary>
    public static void PrintErrorPrices(Point[] points)
    {
        Console.WriteLine("| Point | Baseline, s | Default update, s | Ratio |");
        foreach (var point in points)
        {
            // This many reflected spins would give a relative error of 1.
            var spins = Enumerable.Range(1, Turns.Count)
                .Select(seed => WholeRun.Make(point, Schedule.For(point, Update.Reflect), seconds: 4, seed, Replicas))
                .Average(run => run.Spins * run.ChiError * run.ChiError);
            var turns = Turns.Take(() => 1e-9 * Baseline.Run(point, BaselineSeconds).NanosecondsPerSpin * spins, turn =>
            {
                var run = WholeRun.Make(point, Schedule.For(point), RunSeconds, turn, Replicas);
                return run.CpuSeconds * run.ChiError * run.ChiError;
            });
            Console.WriteLine($"| {point} | {turns.Baseline:0.00e0} | {turns.Ours:0.00e0} | {turns.Ratio} |");
        }
    }

    /// <summary>The reflect update without measurement, over sizes and angles.</summary>
    public static void PrintMoves(int[] sides)
    {
        Console.WriteLine($"| L | {string.Join(" | ", Angles.Select(delta => $"{delta}π"))} |");
        foreach (var side in sides)
        {
            var cells = Angles.Select(delta => MovesAlone(new(Model.XY(delta), Torus.Square(side))).Ratio);
            Console.WriteLine($"| {side} | {string.Join(" | ", cells)} |");
        }
    }

    private static Turns MovesAlone(Point point)
    {
        var random = RandomStream.Named("benchmark");
        var lattice = Lattice.Create(point, Start.Ideal, ref random);
        var moves = (int)Math.Clamp(500_000 / ExpectedCluster.Size(point), 1, 10_000);
        long thermalized = 0;
        while (thermalized < 60L * point.Sites)
            thermalized += lattice.Reflect(moves, ref random);

        var seconds = point.Size.Length > 256 ? 0.6 : 0.2;
        return Turns.Take(() => Baseline.Run(point, seconds).NanosecondsPerSpin, _ =>
        {
            var start = CpuTime.Own;
            long spins = 0;
            while (CpuTime.Own < start + seconds)
                spins += lattice.Reflect(moves, ref random);
            return 1e9 * (CpuTime.Own - start) / spins;
        });
    }
}

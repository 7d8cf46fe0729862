namespace HardcoreSpins.Benchmarks;

/// <summary>
/// One <c>hcspins run</c> with <c>update = reflect</c> against the baseline. It is charged the CPU time of all its threads from
/// start to exit: compiling, actors, measurement, storage, analysis and the report.
/// </summary>
internal static class WholeRun
{
    private const double SpinsOfARun = 4e10;

    public static void Print(string hcspins, Point[] points)
    {
        Console.WriteLine("| Point | Baseline, ns a spin | Whole run, ns a spin | Ratio | CPU time, s |");
        foreach (var point in points)
        {
            var (baseline, schedule) = (0.0, Schedule.For(point, Update.Reflect));
            var bins = (long)(SpinsOfARun / (ExpectedCluster.Size(point) * schedule.Step.Moves * schedule.BinSize));
            var (ours, seconds) = Run(hcspins, point, schedule, bins, process => baseline = Baseline.Beside(point, process));
            Console.WriteLine($"| {point} | {baseline:0.00} | {ours:0.00} | {baseline / ours:0.0} | {seconds:0} |");
        }
    }

    /// <summary>
    /// The same on any lattice, measuring once in 6V reflected spins. The two programs take turns, each alone on the core.
    /// </summary>
    public static void PrintInTurns(string hcspins, Point[] points)
    {
        const int Turns = 3;
        // A run is as long as this much of the baseline's time.
        const double BaselineNanoseconds = 50e9;
        Console.WriteLine("| Point | Baseline, ns a spin | Whole run, ns a spin | Ratio | Lowest | Highest | CPU time, s |");
        foreach (var point in points)
        {
            var (pace, cluster) = Baseline.OnGraph(point, seconds: 1);
            var schedule = Schedule.For(point, Update.Reflect, (int)Math.Round(6 * point.Sites / cluster));
            var bins = (long)(BaselineNanoseconds / pace / (6.0 * point.Sites * schedule.BinSize));
            var turns = Enumerable.Range(0, Turns).Select(_ => (
                Baseline: Baseline.OnGraph(point, seconds: 2).NanosecondsPerSpin,
                Ours: Run(hcspins, point, schedule with { Thermalization = 100 }, bins, _ => { }))).ToArray();
            double[] ratios = [.. turns.Select(turn => turn.Baseline / turn.Ours.NanosecondsPerSpin)];
            Console.WriteLine(
                $"| {point} | {turns.Average(turn => turn.Baseline):0.00} "
                + $"| {turns.Average(turn => turn.Ours.NanosecondsPerSpin):0.00} "
                + $"| {ratios.Average():0.0} | {ratios.Min():0.0} | {ratios.Max():0.0} | {turns[0].Ours.Seconds:0} |");
        }
    }

    private static (double NanosecondsPerSpin, double Seconds) Run(
        string hcspins, Point point, Schedule schedule, long bins, Action<TimedProcess> meanwhile)
    {
        var directory = Directory.CreateTempSubdirectory("hcspins-benchmark-").FullName;
        try
        {
            var (model, sweep, run) = (point.Model, Path.Combine(directory, "sweep.conf"), Path.Combine(directory, "run"));
            var kind = model.IsClock ? $"N = {model.N}, p-prime = {model.PPrime}" : $"delta = {model.DeltaOverPi}pi";
            File.WriteAllText(sweep, $$"""
                models = [{ {{kind}}, lattice = {{model.Geometry}}, components = {{model.Components}}, sizes = {{point.Size}} }]
                update = reflect, moves-per-step = {{schedule.Step.Moves}}
                thermalization = {{schedule.Thermalization}}, bins = {{bins}}
                """);

            using var process = new TimedProcess(hcspins, "run", sweep, "--out", run, "--workers", "1");
            meanwhile(process);
            var seconds = process.Finish().CpuSeconds;

            var table = File.ReadAllLines(Path.Combine(run, "results.csv")).Select(line => line.Split(',')).ToArray();
            var cluster = double.Parse(table[1][Array.IndexOf(table[0], "cluster_size")], null);
            var spins = cluster * schedule.Step.Moves * (schedule.Thermalization + bins * schedule.BinSize);
            return (1e9 * seconds / spins, seconds);
        }
        finally
        {
            Directory.Delete(directory, recursive: true);
        }
    }
}

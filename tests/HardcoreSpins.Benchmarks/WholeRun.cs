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
            var directory = Directory.CreateTempSubdirectory("hcspins-benchmark-").FullName;
            try
            {
                Print(hcspins, point, directory);
            }
            finally
            {
                Directory.Delete(directory, recursive: true);
            }
        }
    }

    private static void Print(string hcspins, Point point, string directory)
    {
        var schedule = Schedule.For(point, Update.Reflect);
        var bins = (long)(SpinsOfARun / (ExpectedCluster.Size(point) * schedule.Step.Moves * schedule.BinSize));
        var model =
            point.Model.IsClock ? $"N = {point.Model.N}, p-prime = {point.Model.PPrime}" : $"delta = {point.Model.DeltaOverPi}pi";
        var (sweep, run) = (Path.Combine(directory, "sweep.conf"), Path.Combine(directory, "run"));
        File.WriteAllText(sweep, $"models = [{{ {model} }}], sizes = {point.Size}, update = reflect, bins = {bins}");

        using var process = new TimedProcess(hcspins, "run", sweep, "--out", run, "--workers", "1");
        var baseline = Baseline.Beside(point, process);
        var seconds = process.Finish().CpuSeconds;

        var table = File.ReadAllLines(Path.Combine(run, "results.csv")).Select(line => line.Split(',')).ToArray();
        var cluster = double.Parse(table[1][Array.IndexOf(table[0], "cluster_size")], null);
        var ours = 1e9 * seconds / (cluster * schedule.Step.Moves * (schedule.Thermalization + bins * schedule.BinSize));
        Console.WriteLine($"| {point} | {baseline:0.00} | {ours:0.00} | {baseline / ours:0.0} | {seconds:0} |");
    }
}

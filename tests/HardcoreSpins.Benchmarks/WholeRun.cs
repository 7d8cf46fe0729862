namespace HardcoreSpins.Benchmarks;

/// <summary>
/// One <c>hcspins run</c> on one worker. It is charged the CPU time of all its threads from start to exit: compiling, actors,
/// measurement, storage, analysis and the report.
/// </summary>
/// <param name="Spins">Reflected by the plain moves, the thermalization's included.</param>
/// <param name="ChiError">Relative, from <c>results.csv</c>.</param>
internal sealed record WholeRun(double CpuSeconds, double Spins, double ChiError)
{
    private const int Thermalization = 200;

    /// <summary>A run whose steps take about so many seconds.</summary>
    public static WholeRun Make(Point point, Schedule schedule, double seconds, int seed, int replicas = 1)
    {
        var bins = (long)(seconds / SecondsPerStep(point, schedule) / schedule.BinSize / replicas);
        var directory = Directory.CreateTempSubdirectory("hcspins-benchmark-").FullName;
        try
        {
            var model = point.Model;
            var sweep = Path.Combine(directory, "sweep.conf");
            var run = Path.Combine(directory, "run");
            var kind = model.IsClock ? $"N = {model.N}, p-prime = {model.PPrime}" : $"delta = {model.DeltaOverPi}pi";
            File.WriteAllText(sweep, $$"""
                lattice = {{LatticeBlock(model.Geometry)}}
                models = [{ {{kind}}, components = {{model.Components}}, sizes = {{point.Size}} }]
                update = {{schedule.Update.ToString().ToLowerInvariant()}}, moves-per-step = {{schedule.Step.Moves}}
                seed = {{seed}}, thermalization = {{Thermalization}}, bins = {{bins}}, replicas = {{replicas}}
                """);
            var timed =
                TimedProcess.Run(Environment.GetEnvironmentVariable("HCSPINS"), "run", sweep, "--out", run, "--workers", "1");

            var table = File.ReadAllLines(Path.Combine(run, "results.csv")).Select(line => line.Split(',')).ToArray();
            var moves = replicas * schedule.Step.Moves * (Thermalization + bins * schedule.BinSize);
            return new(timed.CpuSeconds, moves * Cell("cluster_size"), Cell("chi_err") / Cell("chi"));

            // One sample of disorder has no errors.
            double Cell(string column) =>
                table[1][Array.IndexOf(table[0], column)] is { Length: > 0 } cell ? double.Parse(cell, null) : double.NaN;
        }
        finally
        {
            Directory.Delete(directory, recursive: true);
        }
    }

    private static string LatticeBlock(Geometry geometry)
    {
        var whole = geometry.RandomDegree is { } degree ? $"random-regular = {degree}" : $"base = {geometry.WholeKey}";
        return $"{{ {whole}, bond-dilution = {geometry.BondDilution} }}";
    }

    private static double SecondsPerStep(Point point, Schedule schedule)
    {
        var chain = new Chain(new(1, point, schedule with { Thermalization = 0 }));
        chain.RunBin();
        var start = CpuTime.Own;
        var first = chain.StepsDone;
        while (CpuTime.Own < start + 0.2)
            chain.RunBin();
        return (CpuTime.Own - start) / (chain.StepsDone - first);
    }
}

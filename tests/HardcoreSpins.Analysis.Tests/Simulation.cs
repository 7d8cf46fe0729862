namespace HardcoreSpins.Analysis.Tests;

internal static class Simulation
{
    public static PointResult Run(
        Model model, Torus size, Measure measure, int steps, Start start = Start.Ideal, int thermalization = 500)
    {
        const int bins = 100;
        var point = new Point(model, size);
        var schedule = Schedule.For(point) with
        {
            Thermalization = thermalization,
            BinSize = steps / bins,
            Measure = measure,
            Start = start,
        };
        return Run(new ChainSpec(2021, point, schedule), bins);
    }

    public static PointResult Run(ChainSpec spec, int bins, int replicas = 1, params TargetError[] targets)
    {
        var accumulator = new PointAccumulator(spec.Point, spec.Schedule, bins, replicas, targets);
        Chain[] chains = [.. Enumerable.Range(0, replicas).Select(replica => new Chain(spec with { Replica = replica }))];
        while (!accumulator.IsComplete)
        {
            foreach (var (replica, chain) in chains.Index())
                accumulator.Add(replica, chain.RunBin());
        }
        return accumulator.Result;
    }

    /// <summary>Within four standard errors, and with an error small enough for that to mean something.</summary>
    public static void AssertAgrees(Estimate expected, Estimate? found, double precision)
    {
        var (value, error) = Assert.NotNull(found);
        var combined = double.Hypot(expected.Error ?? 0, error.Value);
        Assert.True(combined <= precision, $"the error of {found} against {expected} is above {precision}");
        Assert.True(Math.Abs(value - expected.Value) <= 4 * combined + 1e-10, $"{found} differs from {expected}");
    }

    public static void AssertAgrees(double exact, Estimate? found, double precision) =>
        AssertAgrees(new Estimate(exact, 0), found, precision);
}

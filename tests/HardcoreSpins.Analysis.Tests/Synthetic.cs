using MathNet.Numerics.Distributions;

namespace HardcoreSpins.Analysis.Tests;

/// <summary>Bins and results with known answers.</summary>
internal static class Synthetic
{
    public static Point Point { get; } = new(Model.XY(0.5), Torus.Square(8));

    public static Schedule Schedule { get; } = Schedule.For(Point) with { BinSize = 1 };

    public static double Gaussian(this Random random) => Normal.Sample(random, 0, 1);

    /// <summary>A stationary AR(1) series of mean 0 and variance 1, whose τ is (1 + ρ) / 2(1 − ρ).</summary>
    public static IEnumerable<double> Autoregressive(Random random, double rho)
    {
        for (var x = random.Gaussian(); ; x = rho * x + Math.Sqrt(1 - rho * rho) * random.Gaussian())
            yield return x;
    }

    /// <summary>One-step bins whose χ is 100 plus the series. The other observables get noise of their own, if asked.</summary>
    public static IEnumerable<Bin> Bins(IEnumerable<double> series, Random? others = null) => series.Select((x, index) =>
    {
        double Noise() => others?.Gaussian() ?? 0;
        var chi = 100 + x;
        return new Bin(index, [chi, chi * chi, 4 + Noise() / 10, 100, 10_100 + Noise(), 80 + Noise(), 0.7 + Noise() / 100]);
    });

    public static PointResult Analyse(params IEnumerable<Bin>[] replicas)
    {
        var accumulator = new PointAccumulator(Point, Schedule, replicas: replicas.Length);
        foreach (var (replica, bins) in replicas.Index())
        {
            foreach (var bin in bins)
                accumulator.Add(replica, bin);
        }
        return accumulator.Result;
    }

    public static PointResult Result(Model model, int size, params (string Name, double Value, double Error)[] estimates) =>
        new(new Point(model, model.Geometry.TorusOf(size)), 1000)
        {
            Estimates = estimates.ToDictionary(one => one.Name, one => new Estimate(one.Value, one.Error)),
        };

    /// <summary>χ = L^(2−η) at the paper's sizes, scattered by its relative error if there is a random source.</summary>
    public static IEnumerable<PointResult> Critical(Model model, double eta, Random? random = null, double error = 1e-3) =>
        from size in new[] { 24, 40, 60, 80 }
        let chi = Math.Pow(size, 2 - eta)
        select Result(model, size, (Observables.Chi, chi * (1 + error * (random?.Gaussian() ?? 0)), chi * error));

    /// <summary>Everything that results.csv holds of a point.</summary>
    public static string Row(PointResult result) => Csv(ResultTables.Of(SweepResults.From([result]))[0]).Split('\n')[1];

    public static string Csv(Table table)
    {
        using var writer = new StringWriter();
        table.WriteCsv(writer);
        return writer.ToString();
    }
}

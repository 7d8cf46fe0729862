namespace HardcoreSpins.Tests.Measurements;

/// <summary>
/// The formula for β with vortices. Angles taken the short way are far from Gaussian in the Villain model, and have other
/// vortices and a cross spectrum, but must give the β that the model has exactly.
/// </summary>
public class VillainTests
{
    private const int Blocks = 40;

    /// <param name="needsCross">Whether bonds wrap often enough for the run to see the cross spectrum's part.</param>
    /// <remarks><c>scripts/check-helicity.sh</c> sets the variable, for a longer run on a longer torus.</remarks>
    [Theory]
    [InlineData("square", 0.62, true)]
    [InlineData("triangular", 0.75, true)]
    [InlineData("honeycomb", 0.65, false)]
    [InlineData("kagome", 0.65, false)]
    [InlineData("union-jack", 0.75, true)]
    public void The_spectra_of_the_spins_alone_give_the_exact_helicity_modulus(string name, double stiffness, bool needsCross)
    {
        var (geometry, isLong) = (Geometry.Named(name), Environment.GetEnvironmentVariable("HCSPINS_LONG_CHECKS") == "1");
        var point = new Point(Model.XY(1).On(geometry), isLong ? new Torus(16, 48) : new Torus(8, 24));
        var blocks = Simulate(point, stiffness, sweeps: (isLong ? 500_000_000 : 30_000_000) / (point.Sites * Blocks));

        // The exact β is taken with the run's own estimate of 1/β₀, whose noise then cancels.
        var bare = Jackknife(blocks, mean => 1 / mean[0]);
        var exact = Jackknife(blocks, Exact);
        var with = Jackknife(blocks, mean => Formula(mean[2], mean[3], mean[4]) / Exact(mean) - 1);
        var without = Jackknife(blocks, mean => Formula(mean[2], mean[3], 0) / Exact(mean) - 1);
        var report = $"{name}: bare {bare}, exact {exact}, relative miss {with}, without the cross spectrum {without}";
        TestContext.Current.TestOutputHelper?.WriteLine(report);

        Assert.True(Math.Abs(bare.Value - stiffness) < 4 * bare.Error, report);
        Assert.True(Math.Abs(with.Value) < 4 * with.Error, report);
        Assert.True(needsCross ? Math.Abs(without.Value) > 8 * with.Error : with.Error < 0.02, report);

        static double Exact(double[] mean) => Formula(mean[0], mean[1], 0);
        static double Formula(double longitudinal, double transverse, double cross) =>
            (longitudinal - transverse) / ((longitudinal - cross) * (longitudinal - cross));
    }

    /// <summary>For each block, the model's own two spectra at the longest wave, and then the measurement's three.</summary>
    private static double[][] Simulate(Point point, double stiffness, int sweeps)
    {
        var (model, lattice) = (new VillainModel(point, stiffness), LatticeFactory.Create(point, LatticeFactory.Best));
        var (measurement, slots) = (new GradientMeasurement(point, LatticeFactory.Best), new GradientSlots(point));
        var random = RandomStream.Named("unused");
        return [.. Enumerable.Range(0, Blocks + 1).Select(_ => Block()).ToArray().Skip(1)];

        double[] Block()
        {
            var (sums, longitudinal, transverse) = (new double[slots.Count], 0.0, 0.0);
            for (var sweep = 0; sweep < sweeps; sweep++)
            {
                model.Sweep();
                model.WriteTo(lattice);
                measurement.Add(lattice, ref random, sums);
                var powers = model.Powers();
                (longitudinal, transverse) = (longitudinal + powers.Longitudinal, transverse + powers.Transverse);
            }
            return Array.ConvertAll(
                [longitudinal, transverse, sums[0], sums[slots.Waves], sums[2 * slots.Waves]], sum => sum / sweeps);
        }
    }

    private static Measured Jackknife(double[][] blocks, Func<double[], double> quantity)
    {
        var totals = blocks.Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]);
        var samples =
            Array.ConvertAll(blocks, block => quantity([.. totals.Zip(block, (all, own) => (all - own) / (Blocks - 1))]));
        var mean = samples.Average();
        return new(mean, Math.Sqrt((Blocks - 1) * samples.Average(sample => (sample - mean) * (sample - mean))));
    }

    private readonly record struct Measured(double Value, double Error)
    {
        public override string ToString() => $"{Value:F5} ± {Error:F5}";
    }
}

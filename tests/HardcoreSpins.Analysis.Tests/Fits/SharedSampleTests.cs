namespace HardcoreSpins.Analysis.Tests;

/// <summary>Fits across angles whose points share their samples of disorder, so that one size moves as a whole.</summary>
public class SharedSampleTests
{
    private const int Samples = 48;

    [Fact]
    public void Finite_size_scaling_has_honest_errors_and_a_chi_squared_near_one()
    {
        var world = new ScalingWorld(Critical: 0.7317, Nu: 0.7, Eta: 0.04);
        var system = new SpinSystem(Geometry.Cubic.WithDilution(0.2, 0), 2);
        var random = new Random(1);
        var exact = world.Window(random, error: 0, [6, 8, 12, 16, 24], angles: 4);
        var start = new RoughCrossing(world.Critical, LogXi: -0.55);

        var solutions = Enumerable.Range(0, 120).Select(_ => Sampled(system.Geometry, exact, random))
            .Select(points => ScalingSolution.Of(ScalingForm.For(system), [.. points.Select(ScalingDatum.Of)], start))
            .OfType<ScalingSolution>().ToList();

        // Now and then a fit does not settle, and is left out.
        Assert.InRange(solutions.Count, 117, 120);

        // The world has corrections that the form lacks. They shift Δc even without noise, which is for the systematic error.
        var mean = solutions.Average(one => one.CriticalAngle.Value);
        Coverage.AssertHonest(solutions.Select(one => (Estimate?)one.CriticalAngle), mean, "Δc");
        Assert.Equal(world.Critical, mean, solutions.Average(one => one.CriticalAngle.Error.Value));
        Assert.InRange(solutions.Average(one => one.Quality.Chi2PerDof.Value), 0.8, 1.25);
        Assert.InRange(solutions.Count(one => one.Quality.IsPoor), 0, 5);
        Assert.InRange(solutions.Average(one => SusceptibilityScaling.Of(one).Quality.Chi2PerDof.Value), 0.7, 1.3);
    }

    [Theory]
    [InlineData(SweepFits.DeltaCXi)]
    [InlineData(SweepFits.DeltaCEta)]
    public void The_crossings_in_the_plane_have_honest_errors(string name)
    {
        const double Root = 0.523;
        var system = new SpinSystem(Geometry.Square.WithDilution(0, 0.1), 2);
        var random = new Random(2);
        PointResult[] exact =
        [
            .. from size in new[] { 16, 64 }
               from angle in new[] { 0.506, 0.512, 0.518, 0.524, 0.53, 0.536 }
               let eta = 0.5 / (2 - 12 * (angle - Root))
               select Synthetic.Result(
                   Model.XY(angle), size, (Observables.Chi, Math.Pow(size, 2 - eta), 0), (Observables.Binder, 0.66, 0),
                   (Observables.XiOverL, Universal.XiOverL - 2 * (angle - Root), 0)),
        ];

        var fits = Enumerable.Range(0, 200).Select(_ => Sampled(system.Geometry, exact, random)).Select(points =>
            name == SweepFits.DeltaCEta
                ? EtaCrossing.Of(system, points, new FitSettings())
                : Crossing.Of(name, Observables.XiOverL, Universal.XiOverL, points, new FitSettings()));

        Coverage.AssertHonest(fits.Select(fit => fit.Estimate), Root, name);
    }

    /// <summary>The same points with disorder. A sample moves χ and U alike at every angle, but for a little noise.</summary>
    private static PointResult[] Sampled(Geometry geometry, PointResult[] exact, Random random)
    {
        var disorder = exact.Select(point => point.Point.Size).Distinct().ToDictionary(
            size => size, _ => Enumerable.Range(0, Samples).Select(_ => random.Gaussian()).ToArray());
        return Array.ConvertAll(exact, result =>
        {
            var point = new Point(result.Point.Model.On(geometry), result.Point.Size);
            var side = point.Size.Length;
            var chi = result.Chi.Value.Value;
            var f = chi / (1 + Math.Pow(2 * side * Math.Sin(Math.PI / side) * result.XiOverL.Value.Value, 2));
            var fourth = 3 * (1 - result.Binder.Value.Value) * chi * chi;
            var accumulator = new PointAccumulator(point, Synthetic.Schedule, replicas: Samples);
            foreach (var (replica, own) in disorder[point.Size].Index())
            {
                var shift = 0.04 * own + Noise();
                double[] means =
                    [chi * (1 + shift), 0, f * (1 + Noise()), chi * (1 + shift), fourth * (1 + 1.7 * shift + Noise() / 3), 1, 1];

                // The last slot says that the sample has bonds.
                accumulator.Add(replica, new Bin(0, [.. means, 1]));
            }
            return accumulator.Result;
        });

        double Noise() => 0.01 * random.Gaussian();
    }
}

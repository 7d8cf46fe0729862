using static HardcoreSpins.Analysis.Tests.Simulation;

namespace HardcoreSpins.Analysis.Tests.Curves;

public class ClusterFitTests
{
    private const double FractalDimension = 1.9, Tau = 2.05, PeakAt = 0.6;

    [Fact]
    public void The_exponents_of_a_known_scaling_form_are_recovered()
    {
        var result = SweepResults.From(new[] { 16, 32, 64, 128, 200 }.Select(ScalingForm)).Models.Single();
        static double Peak(Torus size) => PeakAt * Math.Pow(size.Length, FractalDimension);

        Assert.All(result.Points, at => Assert.Equal(1, at[Observables.ClusterPeak].Value.Value / Peak(at.Point.Size), 0.004));
        Assert.Equal(FractalDimension, result[Exponents.FractalDimension].Value.Value, 0.001);
        Assert.Equal(Tau, result[Exponents.ClusterExponent].Value.Value, 0.001);
        Assert.Contains("fractal_dimension and cluster_exponent: effective values", result.Bias);
    }

    [Fact]
    public void At_a_right_angle_the_fractal_dimension_falls_towards_two_minus_half_of_eta()
    {
        const double limit = 2 - 0.198 / 2;
        PointResult[] points = [Simulated(0.5, 8, 200_000), Simulated(0.5, 16, 100_000), Simulated(0.5, 48, 30_000)];
        static Estimate Slope(PointResult[] pair) =>
            SweepResults.From(pair, new FitSettings { ClusterMinSize = 8 }).Models.Single()[Exponents.FractalDimension].Value;
        Estimate small = Slope(points[..2]), large = Slope(points[1..]);

        Assert.InRange(large.Value, limit, small.Value - 3 * double.Hypot(small.Error.Value, large.Error.Value));
        Assert.InRange(small.Value, limit, limit + 0.02);
    }

    [Fact]
    public void The_peak_is_resolved_just_above_a_power_of_two_where_the_classes_are_widest() =>
        Assert.InRange(Simulated(0.5, 36, 10_000)[Observables.ClusterPeak].Value.Value, 1024, 1150);

    [Fact]
    public void A_paramagnet_has_no_second_peak_and_says_so()
    {
        var result = SweepResults.From([Simulated(0.8, 16, 5000), Simulated(0.8, 32, 5000)]).Models.Single();

        Assert.All(result.Points, point => Assert.Null(point[Observables.ClusterPeak]));
        Assert.Contains("second peak", result.Fits[Exponents.FractalDimension].Note);
    }

    [Fact]
    public void The_smallest_lattice_gives_a_distribution_without_a_peak()
    {
        var result = Simulated(0.5, 2, 1000);

        Assert.Equal(1, result.Curves[CurveNames.ClusterSizes].Sum(at => at.Y.Value), 1e-12);
        Assert.Null(result[Observables.ClusterPeak]);
    }

    // The paper's step, because the hybrid one makes too few moves to fill a histogram quickly.
    private static PointResult Simulated(double deltaOverPi, int side, int steps)
    {
        var point = new Point(Model.XY(deltaOverPi), Torus.Square(side));
        var schedule = Schedule.For(point, Update.Reflect) with
        {
            Thermalization = 500,
            BinSize = steps / 100,
            Measure = Measure.Clusters,
        };
        return Run(new ChainSpec(2021, point, schedule), bins: 100);
    }

    // n*(s) = s^(1−τ)·f(s/L^d_F), where f is a constant with a bump, and 1% noise on each bin.
    private static PointResult ScalingForm(int side)
    {
        var point = new Point(Model.XY(0.5), Torus.Square(side));
        var schedule = Schedule.For(point) with { Measure = Measure.Clusters };
        var (layout, accumulator, random) =
            (BinLayout.For(point, schedule), new PointAccumulator(point, schedule), new Random(side));
        double Probability(int s) =>
            Math.Pow(s, 1 - Tau) * (0.05 + Math.Exp(-Math.Pow((s / Math.Pow(side, FractalDimension) - PeakAt) / 0.12, 2)));
        var slotNames = layout.SlotNames().ToArray()[layout[Measure.Clusters]];
        double[] shares = [.. slotNames.Select(name => SizesIn(name).Sum(Probability))];
        for (var index = 0; index < 50; index++)
        {
            var means = new double[layout.Length];
            shares.Select(share => share * (1 + 0.035 * (random.NextDouble() - 0.5))).ToArray()
                .CopyTo(means.AsSpan(layout[Measure.Clusters]));
            accumulator.Add(0, new Bin(index, means));
        }

        return accumulator.Result;
    }

    /// <summary>The sizes of a slot such as cluster_share_s7 or cluster_share_s64_to_65.</summary>
    private static IEnumerable<int> SizesIn(string slotName)
    {
        var ends = Array.ConvertAll(slotName["cluster_share_s".Length..].Split("_to_"), int.Parse);
        return Enumerable.Range(ends[0], ends[^1] - ends[0] + 1);
    }
}

namespace HardcoreSpins.Analysis.Tests;

/// <summary>The entropy's error and flag, from bins whose slope is known. The path runs from t = −1 to 1.</summary>
public class PathErrorTests
{
    private const int Bins = 64;

    private static readonly Point Point = new(Model.XY(0.5), Torus.Square(32));
    private static readonly Schedule Schedule = Schedule.For(Point) with { BinSize = 1, Measure = ExactEntropy.Entropy };

    [Fact]
    public void A_smooth_slope_keeps_an_honest_error_and_no_flag()
    {
        PointResult[] results = [.. Enumerable.Range(0, 200).Select(seed => Analyse(Math.Exp, Math.Exp, noise: 0.01, seed))];

        Coverage.AssertHonest(results.Select(result => result[Observables.Entropy]), -Math.Sinh(1), "a smooth slope");
        Assert.DoesNotContain(results, result => result.Flags.HasFlag(Warnings.Hysteresis));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_jump_or_a_kink_between_the_nodes_gives_an_error_of_the_size_that_the_rule_is_off_by(int power)
    {
        List<double> misses = [];
        for (var place = -0.8; place < 0.8; place += 0.0173)
        {
            double Slope(double t) => t > place ? Math.Pow(t - place, power) : 0;
            var exact = -Math.Pow(1 - place, power + 1) / (2 * (power + 1));

            var (value, error) = Analyse(Slope, Slope, noise: 1e-7, seed: 1)[Observables.Entropy].Value;

            misses.Add(Math.Abs(value - exact) / error.Value);
        }

        var covered = misses.Count(miss => miss <= 1) / (double)misses.Count;
        TestContext.Current.TestOutputHelper.WriteLine($"{covered:P0} within one error, and the worst at {misses.Max():0.0}");
        Assert.InRange(covered, 0.55, 0.9);
        Assert.True(misses.Max() < 4);
    }

    [Fact]
    public void A_loop_is_flagged_and_the_error_reaches_the_integral_of_either_side()
    {
        var result = Analyse(t => t > 0.3 ? 1 : 0, t => t > -0.3 ? 1 : 0, noise: 0.01, seed: 1);

        var (value, error) = result[Observables.Entropy].Value;
        Assert.Contains("hysteresis", result.FlagNames);
        Assert.Equal(-0.5, value, 0.03);
        Assert.Equal(0.15, error.Value, 0.03);
        Assert.True(result.FlagsFor(Observables.Entropy).HasFlag(Warnings.Hysteresis));
        Assert.False(result.FlagsFor(Observables.Chi).HasFlag(Warnings.Hysteresis));
    }

    [Fact]
    public void A_target_is_held_against_the_whole_error()
    {
        TargetError[] targets = [new(Observables.Entropy, 0.001, IsRelative: false)];
        double Jump(double t) => t > 0.3 ? 1 : 0;

        var smooth = Analyse(Math.Exp, Math.Exp, noise: 0.001, seed: 1, bins: 200, targets);
        var rough = Analyse(Jump, Jump, noise: 0.001, seed: 1, bins: 200, targets);

        Assert.InRange(smooth.Bins, Bins, 199);
        Assert.Equal(200, rough.Bins);
        Assert.True(rough.Flags.HasFlag(Warnings.TargetMissed));
    }

    [Fact]
    public void Helpers_that_drift_are_flagged_although_the_chain_itself_does_not()
    {
        var calls = 0;
        double Drifting(double t) => 1 + 1e-4 * calls++;

        Assert.False(Analyse(_ => 1, _ => 1, noise: 0.01, seed: 1).Flags.HasFlag(Warnings.Drift));
        Assert.True(Analyse(Drifting, Drifting, noise: 0.01, seed: 1).Flags.HasFlag(Warnings.Drift));
    }

    private static PointResult Analyse(
        Func<double, double> fromOrder, Func<double, double> fromDisorder, double noise, int seed, int bins = Bins,
        TargetError[] targets = null)
    {
        var random = new Random(seed);
        var nodes = (BinLayout.For(Point, Schedule).Length - BinLayout.StandardSlots - 1) / 2;
        var rule = new MathNet.Numerics.Integration.GaussLegendreRule(-1, 1, nodes);
        var accumulator = new PointAccumulator(Point, Schedule, bins, replicas: 1, targets);
        foreach (var plain in Synthetic.Bins(Synthetic.Autoregressive(random, rho: 0), others: random).Take(bins))
        {
            double[] terms = [.. Terms(fromOrder), .. Terms(fromDisorder)];
            accumulator.Add(0, plain with { Means = [.. plain.Means, -terms.Sum() / 2, .. terms] });
        }
        return accumulator.Result;

        IEnumerable<double> Terms(Func<double, double> slope) => Enumerable.Range(0, nodes)
            .Select(node => rule.GetWeight(node) / 2 * (slope(-rule.GetAbscissa(node)) + noise * random.Gaussian()));
    }
}

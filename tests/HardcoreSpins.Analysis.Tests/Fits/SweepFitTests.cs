namespace HardcoreSpins.Analysis.Tests;

public class SweepFitTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void Without_data_every_fit_is_left_out_with_a_reason()
    {
        Assert.Equal(8, SweepResults.Empty.Fits.Count);
        Assert.All(SweepResults.Empty.Fits, fit => Assert.Equal((null, "needs "), (fit.Estimate, fit.Note[..6])));
    }

    [Fact]
    public void The_law_of_eta_and_the_critical_angle_are_recovered_from_the_angles_in_range()
    {
        double[] angles = [0.1, 0.2, 0.3, 0.4, 0.5, 0.56];
        var sweeps = Many(() => angles
            .SelectMany(delta => Synthetic.Critical(Model.XY(delta), 0.79 * delta * delta, _random, 1e-4))
            .Concat(Synthetic.Critical(Model.XY(0.57), 0.9)).Concat(Synthetic.Critical(Model.Clock(9, 3), 0.9)));
        AssertHonest(sweeps, SweepFits.EtaPrefactor, 0.79);
        AssertHonest(sweeps, SweepFits.EtaPower, 2);
        AssertHonest(sweeps, SweepFits.DeltaC, Math.Sqrt(0.25 / 0.79));
    }

    [Fact]
    public void The_family_law_uses_only_defect_free_models_from_the_smallest_p_prime()
    {
        int[] families = [6, 9, 16, 31];
        static double Eta(int n, int pPrime) => 0.784 * Math.Pow(pPrime, 2.002) / (n * n);
        var sweeps = Many(() => families
            .SelectMany(p => Synthetic.Critical(Model.Clock(2 * p - 1, p), Eta(2 * p - 1, p), _random))
            .Concat(Synthetic.Critical(Model.Clock(3, 2), 0.9)).Concat(Synthetic.Critical(Model.Clock(16, 9), 0.9)));
        AssertHonest(sweeps, SweepFits.FamilyPrefactor, 0.784);
        AssertHonest(sweeps, SweepFits.FamilyPower, 2.002);
    }

    [Theory]
    [InlineData(0.01, 1e-3, 0)]
    [InlineData(0.001, 3e-3, 10)]
    [InlineData(0.004, 1e-5, 10)]
    public void The_crossings_are_recovered_at_the_largest_size(double spacing, double error, double bend)
    {
        var angles = Enumerable.Range(-15, 30).Select(i => 0.56 + i * spacing);
        var sweeps = Many(() => angles.SelectMany(delta => new[] { At(delta, 24, 0.57), At(delta, 80, 0.5623) }));
        AssertHonest(sweeps, SweepFits.DeltaCXi, 0.5623);
        AssertHonest(sweeps, SweepFits.DeltaCBinder, 0.5623);

        PointResult At(double delta, int size, double root)
        {
            var fall = 1.6 * (delta - root) + bend * Math.Pow(Math.Clamp(delta - root, -0.05, 0.05), 2);
            return Synthetic.Result(Model.XY(delta), size,
                (Observables.XiOverL, Universal.XiOverL - fall + error * _random.Gaussian(), error),
                (Observables.Binder, Universal.Binder - (fall + error * _random.Gaussian()) / 20, error / 20));
        }
    }

    [Theory]
    [InlineData(0.5, 0.855, 0.55, 0.77, 1e-3)]
    [InlineData(0.5, 0.855, 0.65, 0.3, 1e-3)]
    [InlineData(0.56, 0.753, 0.57, 0.735, 0.02)]
    public void A_crossing_that_is_outside_the_angles_in_a_wide_gap_or_in_noise_is_left_out(
        double a, double xiA, double b, double xiB, double error)
    {
        PointResult[] points =
        [
            Synthetic.Result(Model.XY(a), 32, (Observables.XiOverL, xiA, error)),
            Synthetic.Result(Model.XY(b), 32, (Observables.XiOverL, xiB, error)),
        ];
        Assert.Null(SweepResults.From(points)[SweepFits.DeltaCXi].Estimate);
    }

    private static SweepResults[] Many(Func<IEnumerable<PointResult>> points) =>
        [.. Enumerable.Range(0, 400).Select(_ => SweepResults.From(points()))];

    private static void AssertHonest(SweepResults[] sweeps, string fit, double exact) =>
        Coverage.AssertHonest(sweeps.Select(sweep => sweep[fit].Estimate), exact, fit);
}

namespace HardcoreSpins.Analysis.Tests;

public class FlowFitTests
{
    private static readonly double[] Angles = [0.55, 0.555, 0.56, 0.565, 0.57, 0.575, 0.58];
    private static readonly (int Size, double Error)[] Sizes =
        [(16, 1e-4), (24, 1e-4), (32, 1e-4), (64, 1.5e-4), (128, 2e-4), (256, 3e-4), (512, 5e-4)];

    [Theory]
    [InlineData(0.557, 0.035)]
    [InlineData(0.565, 0.09)]
    public void A_known_critical_angle_is_recovered_within_the_statistical_error(double critical, double x)
    {
        var exact = Exact(critical, x, secondOrder: 1.5, delta =>
            Math.Pow((delta - 0.5) / (critical - 0.5), 6) * Math.Exp(20 * (delta - critical)));
        var fits = Fits(exact, 200);
        Coverage.AssertHonest(fits.Select(fit => fit.Estimate), critical,
            $"flow fit, {fits[0].Estimate} ± {fits[0].SystematicError:G2}");
        Assert.Equal(1, fits.Average(fit => fit.Chi2PerDof!.Value), 0.06);
    }

    [Fact]
    public void The_systematic_error_covers_data_that_follow_another_form()
    {
        var exact = Exact(0.557, 0.035, secondOrder: 0.7, delta => Math.Pow((delta - 0.53) / 0.027, 4), correctionPower: 1.9);
        var fits = Fits(exact, 50);
        var covered = fits.Count(fit => fit is { Estimate: (var value, { } error), SystematicError: { } systematic }
            && Math.Abs(value - 0.557) <= double.Hypot(error, systematic));
        Assert.InRange(covered, 34, 50);
        Assert.All(fits, fit => Assert.InRange(fit.SystematicError!.Value, 1e-5, 0.002));
        Assert.Equal(9, fits[0].Variations.Count);
    }

    [Fact]
    public void The_flow_overrules_an_angle_that_only_looks_critical()
    {
        var exact = Exact(0.557, 0.035, 1.5, delta => Math.Pow((delta - 0.5) / 0.057, 6));

        Assert.Equal(Phase.Critical, SweepResults.From(exact[14..18]).Models.Single().Phase);
        Assert.Equal(
            [Phase.Critical, Phase.Critical, Phase.Paramagnetic],
            SweepResults.From(exact).Models.Take(3).Select(one => one.Phase));
    }

    [Fact]
    public void Data_without_a_flow_give_a_reason_instead_of_an_angle()
    {
        var fits = Fits(Exact(0.56, 0, 1.5, _ => 0), 40);
        Assert.InRange(fits.Count(fit => fit.Estimate is null && fit.Note.Contains("not resolved")), 38, 40);
    }

    [Theory]
    [InlineData("honeycomb", 0.45, 0.09, 1.0 / 3, 10)]
    [InlineData("triangular", 0.685, 0.035, 2.0 / 3, 4)]
    public void Another_lattice_has_its_own_window_and_its_own_onset_of_vortices(
        string lattice, double critical, double x, double onset, int power)
    {
        double[] angles = [.. Enumerable.Range(-3, 9).Select(i => critical + 0.004 * i), critical - 0.04];
        var exact = Exact(critical, x, 1.5, delta => Math.Pow(Math.Max(0, delta - onset) / (critical - onset), power),
            geometry: Geometry.Named(lattice), angles: angles);

        var fits = Fits(exact, 60);

        Coverage.AssertHonest(fits.Select(fit => fit.Estimate), critical, $"{lattice} flow fit, {fits[0].Estimate}");
        Assert.StartsWith(FormattableString.Invariant($"delta from {angles[0]:0.###}pi"), fits[0].Note);
        var chosen = SweepResults.From(exact, new FitSettings { FlowMinDeltaOverPi = critical });
        Assert.StartsWith(FormattableString.Invariant($"delta from {critical}pi"), chosen[SweepFits.DeltaCFlow].Note);
        Assert.Equal(
            ("kt", chosen[SweepFits.DeltaCFlow].Estimate), (chosen.Transitions[0].KindName, chosen.Transitions[0].DeltaOverPi));
    }

    private static Fit[] Fits(PointResult[] exact, int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => SweepResults.From(exact.Select(Scattered))[SweepFits.DeltaCFlow])];

        PointResult Scattered(PointResult point) => point.XiOverL is (var xi, { } error)
            ? Synthetic.Result(point.Point.Model, point.Point.Size.Length,
                (Observables.XiOverL, xi + error * random.Gaussian(), error))
            : point;
    }

    /// <summary>
    /// Integrates the flow in small steps, and finds the critical line by shooting, so it shares no formula with the fit.
    /// </summary>
    private static PointResult[] Exact(
        double critical, double x, double secondOrder, Func<double, double> fugacity, double correctionPower = 1.75,
        Geometry? geometry = null, double[]? angles = null)
    {
        geometry ??= Geometry.Square;
        double low = 0, high = 2 * x * x;
        for (var i = 0; i < 30; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = Flow(x, middle, 20_000, 40_000) < 0 ? (low, middle) : (middle, high);
        }
        return [.. (angles ?? Angles).SelectMany(_ => Sizes, (delta, size) => Point(delta, size.Size, size.Error))];

        PointResult Point(double delta, int size, double error)
        {
            var start = x - 7.6 * (delta - critical) + 10 * Math.Pow(delta - critical, 2) - 600 * Math.Pow(delta - critical, 3);
            var lattice = 4 * Math.Pow(size, -correctionPower) - 5.0 / (size * size);
            var running = Flow(start, low * fugacity(delta), Math.Log(size / 32.0), 1000) + lattice;
            return Synthetic.Result(Model.XY(delta).On(geometry), size,
                (Observables.XiOverL, GaussianTheory.XiOverL(geometry, (running + 2) / Math.PI, size), error));
        }

        double Flow(double x, double w, double length, int steps)
        {
            for (var (h, step) = (length / steps, 0); step < steps && x > -1; step++)
            {
                var (midX, midW) = (x - h / 2 * w, w - h / 2 * w * (2 * x + secondOrder * w));
                (x, w) = (x - h * midW, w - h * midW * (2 * midX + secondOrder * midW));
            }
            return x;
        }
    }
}

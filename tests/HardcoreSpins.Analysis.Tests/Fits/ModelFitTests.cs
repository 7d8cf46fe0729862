namespace HardcoreSpins.Analysis.Tests;

public class ModelFitTests
{
    [Fact]
    public void Eta_and_its_error_are_those_of_the_power_law()
    {
        var random = new Random(1);
        ModelResult[] fits = [.. Enumerable.Range(0, 1000).Select(_ => Fit(Synthetic.Critical(Model.XY(0.5), 0.198, random)))];
        Coverage.AssertHonest(fits.Select(fit => fit.Eta), 0.198, "η");
        Assert.Equal(1, fits.Average(fit => fit.Chi2PerDof!.Value), 0.11);
    }

    [Fact]
    public void Small_sizes_large_sizes_and_rectangles_stay_out_of_the_fit()
    {
        var wrong = Synthetic.Result(Model.XY(0.5), 16, (Observables.Chi, 1, 1e-6));
        PointResult[] points =
        [
            .. Synthetic.Critical(Model.XY(0.5), 0.198), wrong,
            wrong with { Point = new Point(Model.XY(0.5), new Torus(32, 64)) },
            wrong with { Point = new Point(Model.XY(0.5), Torus.Square(99)) },
        ];
        Assert.Equal(0.198, Fit(points, new FitSettings { MaxSize = 80 }).Eta!.Value.Value, 1e-12);
    }

    [Fact]
    public void One_size_gives_a_reason_and_two_give_no_chi_squared()
    {
        var one = Fit(Synthetic.Critical(Model.XY(0.5), 0.198).Take(1));
        Assert.Null(one.Eta);
        Assert.Contains("eta and eta_prime: needs two square sizes from 24 up", one.Note);
        var two = Fit(Synthetic.Critical(Model.XY(0.5), 0.198).Take(2));
        Assert.Equal(0.198, two.Eta!.Value.Value, 1e-12);
        Assert.Null(two.Chi2PerDof);
    }

    [Theory]
    [InlineData(0.56, 0.7534, 1e-6, Phase.Critical)]
    [InlineData(0.52, 0.82, 0.02, Phase.Critical)]
    [InlineData(0.56, 0.75, 0.02, Phase.Unknown)]
    [InlineData(0.58, 0.71, 0.02, Phase.Unknown)]
    [InlineData(0.58, 0.71, 1e-3, Phase.Paramagnetic)]
    [InlineData(0.65, 0.3, 0.05, Phase.Paramagnetic)]
    public void The_phase_follows_the_stiffness_however_precise_or_noisy_the_data(
        double delta, double xi, double error, Phase expected) =>
        Assert.Equal(expected, Fit([Synthetic.Result(Model.XY(delta), 64, (Observables.XiOverL, xi, error))]).Phase);

    [Fact]
    public void Every_reference_model_gets_its_known_phase()
    {
        var points = Reference.Read("monte-carlo").Select(row => Synthetic.Result(
            Reference.ModelOf(row), row.GetProperty("L").GetInt32(),
            (Observables.XiOverL, row.GetProperty("xi_over_L")[0].GetDouble(), row.GetProperty("xi_over_L")[1].GetDouble())));
        Model[] paramagnets = [Model.XY(0.65), Model.Clock(6, 5)];
        Assert.All(SweepResults.From(points).Models,
            result => Assert.Equal(paramagnets.Contains(result.Model) ? Phase.Paramagnetic : Phase.Critical, result.Phase));
    }

    [Fact]
    public void A_paramagnet_without_a_correlation_length_is_known_by_its_binder_cumulant() =>
        Assert.Equal(Phase.Paramagnetic, Fit([Synthetic.Result(Model.XY(0.9), 64, (Observables.Binder, 0.34, 0.02))]).Phase);

    [Fact]
    public void A_frozen_model_is_ordered_and_has_no_exponents()
    {
        var result = Fit(Synthetic.Critical(Model.Clock(5, 1), 0));
        Assert.Equal(("ordered", null), (result.PhaseName, result.Eta));
    }

    private static ModelResult Fit(IEnumerable<PointResult> points, FitSettings? settings = null) =>
        SweepResults.From(points, settings).Models.Single();
}

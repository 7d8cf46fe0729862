using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps.Tests.Reading;

public class SweepFileTests
{
    [Fact]
    public void Every_key_reaches_the_sweep()
    {
        var sweep = SweepFile.Parse(Sample.Text);

        Assert.Equal(("kt-transition", 2021L, 6 * 6 + 3 * 2), (sweep.Name, sweep.Seed, sweep.Points.Count));
        Assert.Equal(sweep.Points.OrderBy(point => point.Point, Point.Order), sweep.Points);
        Assert.Equal(16, sweep.Fit.MinSize);
        Assert.Empty(sweep.Warnings);
        var last = sweep.Points[^1];
        Assert.Equal((new Point(Model.Clock(7, 2), new Torus(4, 32)), 200, 2), (last.Point, last.Bins, last.Replicas));
        var expected = Schedule.For(last.Point, Update.Reflect, 8) with
        {
            Thermalization = 500,
            BinSize = 20,
            Start = Start.Aligned,
            Measure = Measure.Bonds | Measure.Vortices,
        };
        Assert.Equal(expected, last.Schedule);
        Assert.Equal(300, sweep.Points[0].Bins);
    }

    [Fact]
    public void A_percentage_is_a_relative_target_and_a_model_may_have_its_own()
    {
        var sweep = SweepFile.Parse("""
            sizes = 8
            target-error { xi-over-L = 1e-3, chi = 0.5 % }
            models = [{ delta = 0.1pi }, { delta = 0.2pi, target-error {} }]
            """);

        Assert.Equal(
            [new TargetError("chi", 0.005, true), new TargetError("xi_over_L", 0.001, false)], sweep.Points[0].TargetErrors);
        Assert.Empty(sweep.Points[1].TargetErrors);
    }

    [Fact]
    public void Every_fit_setting_has_a_key()
    {
        var fit = SweepFile.Parse(Sample.OnePoint + """
            fit { min-size = 3, max-size = 4, min-delta = 18deg, max-delta = pi/5, min-p' = 7, max-p-prime = 8 }
            fit { cluster-min-size = 9, flow-min-size = 10, flow-min-delta = 0.3pi, flow-max-delta = 0.4pi }
            """).Fit;

        Assert.Equal(
            [3, 4, 0.1, 0.2, 7, 8, 9, 10, 0.3, 0.4],
            typeof(FitSettings).GetProperties().Select(property => Convert.ToDouble(property.GetValue(fit), null)));
    }

    [Fact]
    public void Absent_keys_take_their_defaults()
    {
        var sweep = SweepFile.Parse(new SweepSource("some/where/scan.v2.conf", Sample.OnePoint, []));

        var point = new Point(Model.XY(0.5), Torus.Square(8));
        Assert.Equal(("scan.v2", 1L), (sweep.Name, sweep.Seed));
        Assert.Equal([new SweepPoint(point, Schedule.For(point), 1000, 1)], sweep.Points);
    }

    [Theory]
    [InlineData("0.75pi")]
    [InlineData("0.75π")]
    [InlineData(".75 PI")]
    [InlineData("0.75*pi")]
    [InlineData("0.75 * π")]
    [InlineData("pi*0.75")]
    [InlineData("3pi/4")]
    [InlineData("3*pi / 4")]
    [InlineData("3/4*pi")]
    [InlineData("(3/4)pi")]
    [InlineData("7.5e-1pi")]
    [InlineData("\"0.7500000000000001pi\"")]
    [InlineData("2.356194490192345rad")]
    [InlineData("135deg")]
    [InlineData("135°")]
    public void Every_spelling_of_an_angle_names_one_model(string angle) =>
        Assert.Equal([Model.XY(0.75)], Models($"delta = {angle}"));

    [Theory]
    [InlineData("pi/2", new[] { 0.5 })]
    [InlineData("pi", new[] { 1.0 })]
    [InlineData("[0.5pi,0.25pi,]", new[] { 0.25, 0.5 })]
    [InlineData("{ from = 0.1pi, to = 0.3pi, step = 0.1pi }", new[] { 0.1, 0.2, 0.3 })]
    [InlineData("{ from = 0.1pi, to = 0.35pi, step = 0.1pi }", new[] { 0.1, 0.2, 0.3 })]
    [InlineData("{ from = 0.3pi, to = 0.1pi, step = −0.1pi }", new[] { 0.1, 0.2, 0.3 })]
    [InlineData("[pi, { from = 45deg, to = 90deg, step = pi/4 }]", new[] { 0.25, 0.5, 1 })]
    public void Angles_come_singly_in_lists_and_in_ranges(string angles, double[] expected) =>
        Assert.Equal(expected, Models($"delta = {angles}").Select(model => model.DeltaOverPi));

    [Theory]
    [InlineData("16", "16")]
    [InlineData("[8,16,128]", "8 16 128")]
    [InlineData("[\n 8 # small\n 16,\n]", "8 16")]
    [InlineData("[4x32, 6 × 8, \"8X8\"]", "6x8 8 4x32")]
    [InlineData("4..7", "4 5 6 7")]
    [InlineData("{ from = 8, to = 30, step = 8 }", "8 16 24")]
    [InlineData("[{ from = 8, to = 64, factor = 2 }, 24]", "8 16 24 32 64")]
    public void Sizes_come_as_squares_rectangles_and_ranges(string sizes, string expected) => Assert.Equal(
        expected,
        string.Join(' ', SweepFile.Parse($"L = {sizes}\nmodels = {{ Δ = 0.5pi }}").Points.Select(point => point.Point.Size)));

    [Theory]
    [InlineData("bin_size = 1e5")]
    [InlineData("binSize: 100000")]
    [InlineData("BIN-SIZE = 100_000")]
    [InlineData("\"bin size\" : 100000.0")]
    [InlineData("bin–size = \"1.0E+5\"")]
    public void Keys_and_counts_match_however_they_are_spelt(string line) =>
        Assert.Equal(100_000, SweepFile.Parse(Sample.OnePoint + line).Points[0].Schedule.BinSize);

    [Theory]
    [InlineData("N = 16, p' = 9")]
    [InlineData("n = 16, p′ = 9")]
    [InlineData("N = 16, p’ = 9, sense = Inclusion")]
    [InlineData("'N': 16, \"p'\": 9, 'delta': null")]
    public void The_papers_symbols_work_as_keys(string entry) => Assert.Equal([Model.Clock(16, 9)], Models(entry));

    [Fact]
    public void Lists_in_one_model_give_every_combination() => Assert.Equal(
        8, Models("N = [8, 10], p-prime = [3, 5], sense = [inclusion, exclusion]").Distinct().Count());

    [Fact]
    public void Json_from_a_script_is_a_sweep_file() => Sample.AssertSame(
        SweepFile.Parse(
            "seed = 9007199254740993, sizes = [8, 4x32], models = [{ delta = 0.5pi }, { N = 3, p' = 2 }], fit.min-size = 8"),
        SweepFile.Parse("""
            {"seed": 9007199254740993, "sizes": [8.0, "4x32"], "moves_per_step": null, "fit": {"min_size": 8},
             "models":
               [{"N": null, "\u0394": "0.5\u03c0"}, {"N": 3, "p_prime": 2}]}
            """));

    [Fact]
    public void Substitutions_share_values_and_join_them() => Sample.AssertSame(
        SweepFile.Parse("name = run-7, seed = 7, "
            + "models = [{ delta = 0.5pi, L = [8, 16, 64], bins = 9 }, { N = 3, p' = 2, L = 64, bins = 5 }]"),
        SweepFile.Parse("""
            name = run-${seed}
            seed = 7
            my { small = [8, 16], large = 64, all = ${my.small} [${my.large}], angle = 0.5 }
            short { sizes = ${my.large}, bins = 5 }
            models = [${short} { delta = ${my.angle}pi, sizes = ${my.all}, bins = 9 }]
            models += ${short} { N = 3, p-prime = 2 }
            """));

    [Fact]
    public void A_setting_given_twice_takes_the_later_value_with_a_warning()
    {
        var sweep = SweepFile.Parse(Sample.OnePoint + "bin-size = 5\nbinSize = 7");

        Assert.Equal(7, sweep.Points[0].Schedule.BinSize);
        Assert.Equal(["sweep.conf:4: 'binSize' is also set on line 3; only the later value counts"], sweep.Warnings);
    }

    private static IEnumerable<Model> Models(string entry) =>
        SweepFile.Parse($"sizes = 8\nmodels = [{{ {entry} }}]").Points.Select(point => point.Point.Model);
}

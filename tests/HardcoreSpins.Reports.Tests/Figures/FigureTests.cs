using HardcoreSpins.Analysis;
using static HardcoreSpins.Reports.Tests.Gallery;

namespace HardcoreSpins.Reports.Tests;

public class FigureTests
{
    [Fact]
    public void Both_drawings_show_the_results_own_numbers_and_every_label()
    {
        var results = SmallRun.Analysis().Results;
        var figure = SweepFigures.Of(results).Single(figure => figure.Name == "susceptibility-xy");
        var trace = PlotlyDrawing.Of(figure)["data"]![0]!;
        var (chi, error) = results.Points[0].Chi!.Value;
        Assert.Equal((8, chi / 64, error / 64),
            ((double)trace["x"]![0]!, (double)trace["y"]![0]!, (double?)trace["error_y"]!["array"]![0]));
        Assert.Superset(new HashSet<string> { "L", "χ/L2", "Residual (10−3)", "Δ = 0.3π" }, Texts(figure).ToHashSet());
    }

    [Fact]
    public void A_thousand_models_give_a_legible_figure_that_says_what_it_left_out()
    {
        var points = Enumerable.Range(1, 1000)
            .SelectMany(_ => new[] { 24, 32, 48 }, (i, size) => Result(i / 2000.0, size, Observables.Chi, size, 0.1));
        var figure = SweepFigures.Of(SweepResults.From(points)).Single(figure => figure.Name == "susceptibility-xy");
        Assert.Equal(Selection.MostSeries, figure.Panels[0].Series.DistinctBy(series => series.Label).Count());
        Assert.Contains("14 of the 1000 models", figure.Caption);
    }

    [Theory]
    [InlineData(2000, "")]
    [InlineData(2001, "A series shows at most 2000 of its points, evenly chosen.")]
    public void A_crowded_series_is_thinned_and_the_picture_says_so(int count, string note)
    {
        var series = Series.Data(0, "", Enumerable.Range(1, count).Select(x => new Mark(x, x)));

        var figure = new Figure("name", "title", new Axis("x"), [new Panel(new Axis("y"), [series])]).Thinned();

        var marks = figure.Panels[0].Series[0].Marks;
        Assert.Equal((2000, 1.0, count, note), (marks.Count, marks[0].X, (int)marks[^1].X, figure.Note));
    }

    [Fact]
    public void The_flow_is_drawn_with_a_curve_for_each_angle()
    {
        var points = new[] { 0.55, 0.56, 0.57, 0.58 }.SelectMany(_ => new[] { 16, 32, 64, 128 }, (delta, size) =>
        {
            var x = 7.6 * (0.5617 - delta) - 0.002 * Math.Pow((delta - 0.5) / 0.06, 8) * Math.Log(size / 32.0);
            return Result(delta, size, Observables.XiOverL, GaussianTheory.XiOverL((x + 2) / Math.PI, size), 1e-4);
        });
        var figure = SweepFigures.Of(SweepResults.From(points)).Single(figure => figure.Name == "flow");
        Assert.Equal(4, figure.Panels[0].Series.Count(series => series.Stroke != Stroke.None));
        Assert.Contains("Δ = 0.58π", Texts(figure));
    }

    [Fact]
    public void Each_system_has_figures_of_its_own_with_only_the_lines_that_it_obeys()
    {
        var points =
            from geometry in new[] { Geometry.Square, Geometry.Kagome }
            from components in new[] { 2, 3 }
            from size in new[] { 24, 32 }
            from delta in new[] { 0.3, 0.4 }
            select Result(delta, size, Observables.Chi, Math.Pow(size, 1.9), 0.1) with
            {
                Point = new Point(Model.Vector(components, delta).On(geometry), Torus.Square(size)),
            };
        var figures = SweepFigures.Of(SweepResults.From(points));

        Assert.Equal(
            [("exponents", true), ("exponents-square-o3", false), ("exponents-kagome-xy", true), ("exponents-kagome-o3", false)],
            figures.Where(figure => figure.Name.StartsWith("exponents", StringComparison.Ordinal))
                .Select(figure => (figure.Name, Texts(figure).Contains("η = 1/4"))));
        Assert.All(figures, figure => Assert.True(FigureNames.IsOwn(figure.Name)));
        Assert.True(FigureNames.IsOwn("cluster-collapse-cubic-vector3-inclusion-0.7"));
        Assert.False(FigureNames.IsOwn("exponents-mine"));
    }

    [Fact]
    public void A_continuous_transition_is_drawn_crossing_and_collapsed()
    {
        var points =
            from size in new[] { 8, 16, 32 }
            from x in new[] { -0.3, -0.1, 0.1, 0.2, 0.3 }
            select Result(0.5, size, Observables.XiOverL, 0.6 * Math.Exp(-x), 1e-4) with
            {
                Point = new Point(Model.XY(0.8 + x * Math.Pow(size, -1.4)).On(Geometry.Cubic), Torus.Cube(size)),
            };
        var figures = SweepFigures.Of(SweepResults.From(points)).ToDictionary(figure => figure.Name);

        Assert.Equal(0.6, figures["crossings-cubic-xy"].Panels[0].ReferenceLines.Single().Y, 1e-4);
        Assert.Equal(3, figures["crossings-cubic-xy"].Panels[0].Series.Count(series => !series.IsData));
        Assert.All(figures["collapse-cubic-xy"].Panels[0].Series.SelectMany(series => series.Marks),
            mark => Assert.Equal(0.6 * Math.Exp(-mark.X), mark.Y, 1e-3));
        Assert.Matches(
            @"Fitted: Δc = 0\.80*\(\d+\)π, ν = 0\.71\d*\(\d+\)\. Assumed: ω = 0\.79",
            string.Join(' ', Texts(figures["collapse-cubic-xy"])));
    }

    [Theory]
    [InlineData(true, 2, @"Fitted to the second peak: dF = 1\.90*\(\d+\) and τ = 2\.10*\(\d+\)\. Assumed: none\. Beware")]
    [InlineData(false, 2, @"Fitted to χ: η = 0\.20*\(\d+\).* Assumed: dF = 1\.9 and τ = 2\.053, by hyperscaling")]
    [InlineData(false, 1, @"Fitted: none\. Assumed: dF = 2 and τ = 2,")]
    public void A_collapse_of_clusters_says_which_exponents_were_fitted_and_which_assumed(bool hasPeak, int sizes, string note)
    {
        var points = new[] { 24, 48 }[..sizes].Select(size => Result(0.5, size, Observables.Chi, 1, 1) with
        {
            Estimates = new Dictionary<string, Estimate>
            {
                [Observables.Chi] = new(Math.Pow(size, 1.8), 0.1),
                [hasPeak ? Observables.ClusterPeak : "other"] = new(Math.Pow(size, 1.9), 0.1),
                [Observables.ClusterPeakHeight] = new(Math.Pow(size, -0.19), 0.001),
            },
            Curves = new Dictionary<string, IReadOnlyList<CurvePoint>>
            {
                [CurveNames.ClusterSizes] = [new(1, new(0.5, 0.1)), new(2, new(0.2, 0.1))],
            },
        });

        var figure = ClusterFigures.Collapses(SweepResults.From(points)).Single();

        Assert.Matches(note, string.Join(' ', Texts(figure)));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public void The_family_law_needs_two_families_and_an_exact_fit_has_no_residuals(int secondFamily, bool isDrawn)
    {
        var points =
            from model in new[] { Model.Clock(5, 2), Model.Clock(7, secondFamily) }
            from size in new[] { 24, 48 }
            select Result(0.5, size, Observables.Chi, Math.Pow(size, 1.9), 0.1) with { Point = new(model, Torus.Square(size)) };

        var figures = SweepFigures.Of(SweepResults.From(points, new FitSettings { MinPPrime = 2 }));

        Assert.Equal(isDrawn ? [1] : [], figures.Where(one => one.Name == "family-law").Select(one => one.Panels.Count));
    }

    [Fact]
    public void Models_that_differ_only_in_their_sense_have_labels_of_their_own()
    {
        Model[] models = [Model.XY(0.5), Model.XY(0.5, Sense.Exclusion), Model.XY(0.4, Sense.Exclusion)];

        Assert.Equal(["Δ = 0.5π, inclusion", "Δ = 0.5π, exclusion", "Δ = 0.4π"], models.Select(one => Labels.Of(one, models)));
    }

    [Fact]
    public void The_transfer_figure_marks_the_bias_of_the_papers_line()
    {
        var model = Model.Clock(3, 2);
        var figure =
            TransferFigure.Of(new[] { 4, 6, 8 }.Select(width => (model, new Transfer.TransferMatrix(model, width).Solve())));

        Assert.Matches(@"^ηN² = 3\.\d+\(\d+\), biased high$", figure.Panels[0].Series[^1].Label);
    }

    [Fact]
    public void Markup_in_a_label_stays_text()
    {
        const string Label = "<em id=\"it\">&</em>";
        var figure = new Figure(
            "f", Label, new Axis(Label), [new Panel(new Axis("y"), [Series.Data(0, Label, [new Mark(1, 1, Note: Label)])])]);
        Assert.Contains(Label, Texts(figure));
        var plot = PlotlyDrawing.Of(figure);
        string?[] shown = [(string?)plot["data"]![0]!["name"], (string?)plot["data"]![0]!["hovertext"]![0],
            (string?)plot["layout"]!["xaxis"]!["title"]!["text"]];
        Assert.All(shown, text => Assert.Equal("&lt;em id=\"it\"&gt;&amp;&lt;/em&gt;", text));
    }

    [Fact]
    public void Every_axis_has_a_few_labels_that_differ_and_lie_in_its_range()
    {
        var random = new Random(1);
        for (var i = 0; i < 20_000; i++)
        {
            var low = Math.Pow(10, 24 * random.NextDouble() - 12);
            var spread = 18 * random.NextDouble() - 10;
            var isLog = i % 2 == 0;
            var most = random.Next(5, 9);
            var scale = AxisScale.Around([low, low * (1 + Math.Pow(10, spread))], new Axis("", isLog), most);
            Assert.InRange(scale.Ticks.Count, 2, most + 1);
            Assert.Equal(scale.Ticks.Count, scale.Ticks.Select(scale.Label).Distinct().Count());
            Assert.All(scale.Ticks, tick => Assert.InRange(tick, scale.Min - 1e-14 * tick, scale.Max + 1e-14 * tick));
        }
    }
}

namespace HardcoreSpins.Reports.Tests;

public class LayoutTests
{
    [Theory]
    [InlineData("s/L^(d_F)", "<i>s</i>/<i>L</i><sup><i>d</i></sup><sup><sub><i>F</i></sub></sup>")]
    [InlineData("ηN² at p′", "<i>η</i><i>N</i><sup>2</sup> at <i>p</i>′")]
    [InlineData("Δc = 0.5π", "Δ<sub><i>c</i></sub> = 0.5<i>π</i>")]
    [InlineData("x^(2.0(1)) (10⁻³)", "<i>x</i><sup>2.0(1)</sup> (10<sup>−3</sup>)")]
    [InlineData("A model's O(3) XY, a few_bins xi_over_L 1e-5", "A model's O(3) XY, a few_bins xi_over_L 1e-5")]
    public void Symbols_are_italic_and_words_are_not(string label, string html) => Assert.Equal(html, Notation.Html(label));

    [Fact]
    public void Every_real_figure_is_legible_and_the_font_has_its_characters() => Assert.All(Gallery.All, figure =>
    {
        AssertLegible(figure);
        var texts = Gallery.Texts(figure);
        Assert.DoesNotContain('?', string.Concat(texts));
        Assert.Equal(figure.Panels.Count > 1 ? ["(a)", "(b)"] : [], texts.Where(text => text is ['(', _, ')']));
    });

    [Fact]
    public void Data_of_any_range_leave_every_text_on_the_page_and_clear_of_all_else()
    {
        var random = new Random(1);
        for (var i = 0; i < 100; i++)
        {
            var xs = Range();
            var isLog = random.Next(2) == 0;
            Panel[] panels = [.. Enumerable.Range(0, random.Next(1, 4)).Select(n => RandomPanel(n, xs))];
            var figure = new Figure($"random {i}", "", new Axis("L^(1/ν)", isLog), panels);
            AssertLegible(figure.WithNote(string.Join(' ', new int[70])));
        }

        Func<double> Range()
        {
            var low = Math.Pow(10, 16 * random.NextDouble() - 8);
            var spread = Math.Pow(10, 9 * random.NextDouble() - 6);
            return () => low * (1 + spread * random.NextDouble());
        }

        Panel RandomPanel(int n, Func<double> xs)
        {
            var ys = Range();
            var series = Enumerable.Range(0, random.Next(1, Selection.MostSeries + 1))
                .Select(k => Series.Data(k, $"L = {k}", [new(xs(), ys()), new(xs(), ys())]).Joined());
            return n == 2 ? Panel.Residuals([.. series]) : new Panel(new Axis("χ/L²", random.Next(2) == 0), [.. series]);
        }
    }

    [Fact]
    public void A_marker_stands_where_the_numbers_of_the_axes_say()
    {
        var series = Series.Data(0, "", [new(10, 0), new(100, 4), new(1000, 10)]);
        var graphics = Layout.Of(new Figure("f", "", new Axis("x", IsLog: true), [new Panel(new Axis("y"), [series])])).Graphics;
        var x = Number("100");
        var y = Number("4");

        var centre = graphics.OfType<Circle>().ElementAt(1).Centre;

        Assert.Equal(x.Start.X + x.Line.Width / 2, centre.X, 1e-9);
        Assert.Equal(y.Start.Y - y.Line.CapHeight / 2, centre.Y, 1e-9);
        Assert.Equal(graphics.OfType<Circle>().Average(circle => circle.Centre.X), centre.X, 1e-9);

        PlacedText Number(string text) => graphics.OfType<PlacedText>().Single(one => one.Line.Runs[0].Text == text);
    }

    private static void AssertLegible(Figure figure)
    {
        var picture = Layout.Of(figure);
        var boxes = picture.Graphics
            .SelectMany(graphic => graphic.CoveringBoxes(), (graphic, box) => (Graphic: graphic, Box: box)).ToArray();
        Assert.DoesNotContain(boxes, one =>
            !(one.Box is { Left: >= 0, Top: >= 0 } && one.Box.Right <= picture.Width && one.Box.Bottom <= picture.Height));
        Assert.Empty(
            from text in boxes
            where text.Graphic is PlacedText
                && Array.Exists(boxes, other => other.Box.Overlaps(text.Box) && !ReferenceEquals(other.Graphic, text.Graphic))
            select $"{figure.Name}: {((PlacedText)text.Graphic).Line.Runs[0].Text}");
    }
}

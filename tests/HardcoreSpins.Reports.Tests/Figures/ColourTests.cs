using System.Text.Json.Nodes;

namespace HardcoreSpins.Reports.Tests;

/// <summary>Colours are compared in CIELAB, where a distance of 2 is barely seen, and L* is the grey of a print.</summary>
public class ColourTests
{
    // On linear RGB: normal sight, then protanopia, deuteranopia and tritanopia after Machado, Oliveira and Fernandes (2009).
    private static readonly double[][] Sights =
    [
        [1, 0, 0, 0, 1, 0, 0, 0, 1],
        [0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998],
        [0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.011820, 0.042940, 0.968881],
        [1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.303900],
    ];

    [Fact]
    public void The_colours_differ_for_every_sight_and_stand_out_on_white()
    {
        string[] colours = [.. Enumerable.Range(0, Selection.MostSeries).Select(n => Palette.Of(n).Colour).Distinct()];

        Assert.All(Sights, sight => Assert.All(Pairs(colours), pair => Assert.InRange(Distance(pair.A, pair.B, sight), 14, 300)));
        Assert.All(colours, colour => Assert.InRange(Lab(colour, Sights[0])[0], 0, 65));
        // The measure does catch a red and a green.
        Assert.InRange(Distance("#CC4400", "#668800", Sights[2]), 0, 14);
    }

    [Fact]
    public void In_the_page_any_two_labelled_series_differ_in_shape_dash_or_lightness() => Assert.All(Gallery.All, figure =>
    {
        var traces = PlotlyDrawing.Of(figure)["data"]!.AsArray().Where(trace => (bool)trace!["showlegend"]!);
        AssertDistinct([.. traces.Select(trace => (Form(trace!), (string)trace!["line"]!["color"]!))]);

        static string Form(JsonNode trace) =>
            (string)trace["mode"]! == "lines" ? $"{trace["line"]!["dash"]}" : $"{trace["marker"]!["symbol"]}";
    });

    [Fact]
    public void In_svg_so_do_all_the_series_that_a_figure_can_have()
    {
        var looks = Enumerable.Range(0, Selection.MostSeries).Select(n =>
        {
            var panel = new Panel(new Axis("y"), [Series.Data(n, "", [new Mark(1, 1)])]);
            var marker = Gallery.Svg(new Figure("f", "", new Axis("x"), [panel]))
                .First(one => one.Attribute("stroke") is not null);
            return ($"{marker.Name} {marker.Attribute("points")}", marker.Attribute("fill")!.Value);
        });

        AssertDistinct([.. looks]);
    }

    private static void AssertDistinct((string Form, string Colour)[] looks) => Assert.Empty(
        from pair in Pairs(looks)
        from sight in Sights
        where pair.A.Form == pair.B.Form && Math.Abs(Lab(pair.A.Colour, sight)[0] - Lab(pair.B.Colour, sight)[0]) < 20
        select pair);

    private static IEnumerable<(T A, T B)> Pairs<T>(T[] items) => items.SelectMany((a, i) => items[..i].Select(b => (a, b)));

    private static double Distance(string a, string b, double[] sight) =>
        Math.Sqrt(Lab(a, sight).Zip(Lab(b, sight), (x, y) => (x - y) * (x - y)).Sum());

    private static double[] Lab(string colour, double[] sight)
    {
        var rgb = Convert.FromHexString(colour[1..]).Select(part => part / 255.0)
            .Select(part => part <= 0.04045 ? part / 12.92 : Math.Pow((part + 0.055) / 1.055, 2.4));
        var seen = Times(sight, rgb).Select(part => Math.Clamp(part, 0, 1));
        double[] toXyzOverWhite = [0.4339, 0.3762, 0.1899, 0.2126, 0.7152, 0.0722, 0.0177, 0.1095, 0.8728];
        double[] f = [.. Times(toXyzOverWhite, seen).Select(t => t > 0.008856 ? Math.Cbrt(t) : 7.787 * t + 16 / 116.0)];
        return [116 * f[1] - 16, 500 * (f[0] - f[1]), 200 * (f[1] - f[2])];

        static IEnumerable<double> Times(double[] matrix, IEnumerable<double> vector) =>
            matrix.Chunk(3).Select(row => row.Zip(vector, (a, b) => a * b).Sum());
    }
}

using System.Xml.Linq;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports.Tests;

/// <summary>Figures for the tests of drawing.</summary>
internal static class Gallery
{
    /// <summary>Those of a real run, and one with as many series as a figure can have.</summary>
    public static IReadOnlyList<Figure> All { get; } =
    [
        .. SweepFigures.Of(SmallRun.Analysis().Results),
        SweepFigures.Of(SweepResults.From(
            from i in Enumerable.Range(1, 30)
            from size in new[] { 24, 32, 48 }
            select Result(i / 61.0, size, Observables.Chi, Math.Pow(size, 2 - i / 100.0) * (1 + size % 5 / 1e3), 0.1)))
            .Single(figure => figure.Name == "susceptibility-xy"),
    ];

    public static PointResult Result(double delta, int size, string observable, double value, double error) =>
        new(new Point(Model.XY(delta), Torus.Square(size)), 100)
        {
            Estimates = new Dictionary<string, Estimate> { [observable] = new(value, error) }
        };

    public static XElement[] Svg(Figure figure) => [.. XElement.Parse(SvgDrawing.Of(Layout.Of(figure), "", "")).Elements()];

    /// <summary>The lines of text in a figure's SVG.</summary>
    public static List<string> Texts(Figure figure) =>
        [.. Svg(figure).Where(element => element.Name.LocalName == "text").Select(text => text.Value)];
}

using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace HardcoreSpins.Reports;

/// <summary>Draws a figure as an SVG file for a paper: the title and caption are metadata, and not part of the picture.</summary>
internal static class SvgDrawing
{
    private const double PlotWidth = 470;

    // The reader's font is unknown. This fits the widest common one, and OxyPlot's own measure is about half of it.
    private const double CharacterWidth = 8.3;

    /// <param name="origin">What produced the data, kept in the file's description.</param>
    public static string Of(Figure figure, string origin)
    {
        figure = figure.Drawable();
        var model = Model(figure);
        var (x, ys) = (model.Axes[0], model.Axes.Skip(1).ToArray());

        var legend = CharacterWidth * model.Series.Max(series => series.Title?.Length ?? 0);
        var left = 42 + CharacterWidth * ys.Max(LongestNumber);
        var (width, height) = (Math.Round(left + PlotWidth + 70 + legend), figure.Panels.Count > 1 ? 520 : 420);
        model.PlotMargins = new OxyThickness(left, figure.Warning == "" ? 12 : 30, 12, 56);
        model.Padding = new OxyThickness(0, 0, 0.55 * legend, 0);

        var svg = XElement.Parse(
            SvgExporter.ExportToString(model, width, height, isDocument: false, useVerticalTextAlignmentWorkaround: true));
        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {width} {height}"));
        svg.Add(ys.Select(y => SvgAxes.Frame(x, y)), SvgAxes.Title(figure.X.Label, x, height - 12));
        svg.Add(figure.Panels.Zip(ys, (panel, y) => SvgAxes.Title(panel.Y.Label, y, 22)));
        foreach (var text in svg.Descendants(SvgAxes.Svg + "text").ToList())
        {
            text.ReplaceNodes(Typeset(text.Value));
            // OxyPlot cuts the legend off where it guesses that the text ends.
            text.Parent!.SetAttributeValue("clip-path", null);
        }
        if (figure.Warning != "")
        {
            svg.Add(new XElement(
                SvgAxes.Svg + "text", new XAttribute("transform", "translate(8,16)"), new XAttribute("fill", "#B3261E"),
                new XAttribute("font-family", model.DefaultFont), new XAttribute("font-size", 11), figure.Warning));
        }
        svg.AddFirst(
            new XElement(SvgAxes.Svg + "title", Legal(figure.Title)),
            new XElement(SvgAxes.Svg + "desc", Legal($"{figure.Caption} {origin}".Trim())));
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{svg}\n";
    }

    private static int LongestNumber(OxyPlot.Axes.Axis axis)
    {
        axis.GetTickValues(out var ticks, out _, out _);
        return ticks.Select(tick => axis.LabelFormatter(tick).Length).DefaultIfEmpty().Max();
    }

    private static object[] Typeset(string label) => Scripted.Of(label) is var (text, isRaised, script)
        ? [text, new XElement(
            SvgAxes.Svg + "tspan", new XAttribute("dy", isRaised ? -6 : 3), new XAttribute("font-size", "75%"), Typeset(script))]
        : [label];

    private static PlotModel Model(Figure figure)
    {
        var model = new PlotModel
        {
            Background = OxyColors.White,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            PlotAreaBorderThickness = new OxyThickness(0),
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightTop,
            LegendLineSpacing = 7,
            LegendSymbolLength = 22,
        });

        var marks = figure.Panels.SelectMany(panel => panel.Series).SelectMany(series => series.Marks);
        var x = Scale.Around([.. marks.Select(mark => mark.X)], figure.X.IsLog, most: 8);
        model.Axes.Add(SvgAxes.Of(figure.X, x, AxisPosition.Bottom, "x"));
        HashSet<string> listed = [""];
        foreach (var (n, panel) in figure.Panels.Index())
        {
            var (bottom, top) = figure.Extent(n);
            var y = Scale.Around([.. Reach(panel)], panel.Y.IsLog, most: top - bottom > 0.4 ? 7 : 5);
            var axis = SvgAxes.Of(panel.Y, y, AxisPosition.Left, $"y{n}");
            (axis.StartPosition, axis.EndPosition) = (bottom, top);
            model.Axes.Add(axis);

            var levels = panel.Levels.Select(
                level => new Series(level.Label, [new(x.Min, level.Y), new(x.Max, level.Y)]) { Stroke = Stroke.Dashed });
            foreach (var series in panel.Series.Concat(levels))
            {
                foreach (var part in Parts(series, y, panel.Y.IsLog, title: listed.Add(series.Label) ? series.Label : null))
                {
                    part.YAxisKey = axis.Key;
                    model.Series.Add(part);
                }
            }
        }
        return model;
    }

    // On a log axis, an error bar that comes close to 0 runs off the bottom instead of stretching the axis.
    private static IEnumerable<double> Reach(Panel panel) => panel.Series.SelectMany(series => series.Marks)
        .SelectMany(mark =>
            new[] { mark.Y + mark.Error, panel.Y.IsLog ? Math.Max(mark.Y - mark.Error, mark.Y / 2) : mark.Y - mark.Error })
        .Concat(panel.Levels.Select(level => level.Y));

    private static IEnumerable<XYAxisSeries> Parts(Series series, Scale y, bool isLog, string? title)
    {
        var colour = OxyColor.Parse(series.Colour);

        // One broken line for all error bars: OxyPlot's own cannot end at the edge of a log axis.
        var bars = new LineSeries { Color = colour, StrokeThickness = 1, MinimumSegmentLength = 0 };
        foreach (var (x, value, error, _) in series.Marks.Where(mark => mark.Error > 0))
            bars.Points.AddRange(
                [new(x, isLog ? Math.Max(value - error, y.Min) : value - error), new(x, value + error), DataPoint.Undefined]);
        yield return bars;

        var isOutline = series.IsHollow || series.Marker == Marker.Cross;
        var line = new LineSeries
        {
            Title = title,
            Color = colour,
            StrokeThickness = series.Stroke == Stroke.None ? 0 : 1.2,
            Dashes = series.Stroke switch { Stroke.Dashed => [6, 4], Stroke.Dotted => [1.2, 2.4], _ => null },
            MarkerType = Enum.Parse<MarkerType>(series.Marker.ToString()),
            MarkerSize = series.Marker == Marker.Square ? 3 : 3.5,
            MarkerFill = isOutline ? OxyColors.Undefined : colour,
            MarkerStroke = colour,
            MarkerStrokeThickness = isOutline ? 1.1 : 0,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(series.Marks.Select(mark => new DataPoint(mark.X, mark.Y)));
        yield return line;
    }

    // XML has no way to write most control characters.
    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes()
            .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? "\uFFFD" : rune.ToString()));
}

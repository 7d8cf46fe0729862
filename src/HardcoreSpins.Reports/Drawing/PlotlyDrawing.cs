using System.Reflection;
using System.Text.Json.Nodes;

namespace HardcoreSpins.Reports;

/// <summary>Draws a figure as an interactive plot.</summary>
internal static class PlotlyDrawing
{
    // In pixels.
    private const int HeightOfOnePanel = 420;
    private const int HeightOfSeveralPanels = 520;
    private const int HeightPerLegendEntry = 11;
    private const int MarkerSize = 8;

    private const int MarkersOnDenseLine = 20;

    /// <summary>plotly.js as UTF-8, from the Plotly.NET package, so that no page needs the network.</summary>
    public static Stream OpenScript() => Resource(".min.js");

    /// <summary>The notices that plotly.js asks to be kept with it.</summary>
    public static Stream OpenLicences() => Resource(".min.js.LICENSE.txt");

    /// <summary>
    /// <c>{data, layout, config}</c>, for <c>Plotly.react(element, figure)</c>. Zoom and hidden series survive a redraw.
    /// The title and the caption are left to the page.
    /// </summary>
    /// <param name="legendBelow">For narrow screens, where a legend at the side would leave no room for the plot.</param>
    public static JsonObject Of(Figure figure, bool legendBelow = false)
    {
        figure = figure.Drawable();
        JsonArray traces = [];
        JsonArray referenceLines = [];
        JsonArray letters = [];
        var layout = new JsonObject
        {
            ["uirevision"] = figure.Name,
            ["hovermode"] = "closest",
            ["margin"] = new JsonObject { ["l"] = 60, ["r"] = 28, ["t"] = 30, ["b"] = 50 },
            ["font"] = new JsonObject { ["family"] = "Helvetica, Arial, sans-serif", ["size"] = 13, ["color"] = "#222222" },
            ["showlegend"] = true,
            ["legend"] = legendBelow ? LegendBelow() : LegendAtSide(),
            ["xaxis"] = AxisJson(figure.X, anchor: "y" + AxisNumber(figure.Panels.Count - 1)),
            ["shapes"] = referenceLines,
            ["annotations"] = letters,
        };

        // Only the first series or line with a label gets an entry in the legend, and the empty label gets none.
        HashSet<string> labelsSeen = [""];
        foreach (var (index, panel) in figure.Panels.Index())
        {
            var (bottom, top) = figure.Extent(index);
            var yAxis = AxisJson(panel.Y, anchor: "x");
            yAxis["domain"] = new JsonArray(bottom, top);
            layout["yaxis" + AxisNumber(index)] = yAxis;

            var yAxisName = "y" + AxisNumber(index);
            foreach (var series in panel.Series)
            {
                var isNewLabel = labelsSeen.Add(series.Label);
                traces.Add(TraceJson(series, yAxisName, inLegend: isNewLabel));
            }
            foreach (var line in panel.ReferenceLines)
            {
                var isNewLabel = labelsSeen.Add(line.Label);
                referenceLines.Add(ReferenceLineJson(line, yAxisName, inLegend: isNewLabel));
            }
            if (figure.HasPanelLetters)
                letters.Add(LetterJson(Figure.PanelLetter(index), top));
        }

        // A legend below gets rows of its own under the axis, so the plot keeps its height.
        var plotHeight = figure.Panels.Count > 1 ? HeightOfSeveralPanels : HeightOfOnePanel;
        var legendHeight = legendBelow ? HeightPerLegendEntry * labelsSeen.Count : 0;
        layout["height"] = plotHeight + legendHeight;

        var config = new JsonObject
        {
            ["responsive"] = true,
            ["displaylogo"] = false,
            ["modeBarButtonsToRemove"] = new JsonArray("select2d", "lasso2d"),
        };
        return new JsonObject { ["data"] = traces, ["layout"] = layout, ["config"] = config };
    }

    private static JsonObject LegendAtSide() => new() { ["tracegroupgap"] = 0, ["x"] = 1.08 };

    private static JsonObject LegendBelow() =>
        new() { ["tracegroupgap"] = 0, ["orientation"] = "h", ["y"] = -0.2, ["yanchor"] = "top" };

    /// <summary>Plotly calls the panels' axes y, y2, y3 and so on.</summary>
    private static string AxisNumber(int panel) => panel <= 0 ? "" : $"{panel + 1}";

    private static JsonObject AxisJson(Axis axis, string anchor) => new()
    {
        ["title"] = new JsonObject { ["text"] = Notation.Html(axis.Label), ["standoff"] = 8 },
        ["type"] = axis.IsLog ? "log" : "linear",
        ["tickformat"] = axis.IsLog ? "~g" : "",
        // With more, Plotly labels every digit of a decade, and those run together.
        ["nticks"] = axis.IsLog ? 3 : 0,
        ["exponentformat"] = "power",
        ["anchor"] = anchor,
        ["automargin"] = true,
        ["showline"] = true,
        ["mirror"] = "all",
        ["zeroline"] = false,
        ["ticks"] = "outside",
        ["gridcolor"] = "#eeeeee",
    };

    private static JsonObject TraceJson(Series series, string yAxis, bool inLegend)
    {
        var trace = new JsonObject
        {
            ["type"] = "scatter",
            ["name"] = Notation.Html(series.Label),
            ["legendgroup"] = series.Label,
            ["showlegend"] = inLegend,
            ["yaxis"] = yAxis,
            ["x"] = Column(mark => mark.X),
            ["y"] = Column(mark => mark.Y),
            ["mode"] = ModeOf(series),
            ["line"] = LineJson(series.Colour, series.Stroke),
            ["marker"] = new JsonObject
            {
                ["color"] = series.Colour,
                ["size"] = MarkerSize * series.MarkerScale,
                ["symbol"] = Symbol(series),
                ["maxdisplayed"] = series.IsDense ? MarkersOnDenseLine : 0,
            },
            ["hoverinfo"] = series.IsData ? "x+y+text+name" : "skip",
            ["hoverlabel"] = new JsonObject { ["namelength"] = -1 },
        };
        if (series.Marks.Any(mark => mark.Error > 0))
        {
            trace["error_y"] = new JsonObject
            {
                ["array"] = Column(mark => mark.Error),
                ["color"] = series.Colour,
                ["thickness"] = 1,
                ["width"] = 2,
            };
        }
        if (series.Marks.Any(mark => mark.Note is not null))
            trace["hovertext"] = Column(mark => Notation.Escaped(mark.Note ?? ""));
        return trace;

        JsonArray Column(Func<Mark, JsonNode> cell) => [.. series.Marks.Select(cell)];
    }

    private static string ModeOf(Series series)
    {
        if (!series.HasMarkers)
            return "lines";
        return series.HasLine ? "lines+markers" : "markers";
    }

    private static JsonObject ReferenceLineJson(ReferenceLine line, string yAxis, bool inLegend) => new()
    {
        ["type"] = "line",
        ["name"] = Notation.Html(line.Label),
        ["showlegend"] = inLegend,
        ["xref"] = "paper",
        ["x0"] = 0,
        ["x1"] = 1,
        ["yref"] = yAxis,
        ["y0"] = line.Y,
        ["y1"] = line.Y,
        ["line"] = LineJson(Palette.Grey, Stroke.Dashed),
    };

    private static JsonObject LineJson(string colour, Stroke stroke) => new()
    {
        ["color"] = colour,
        ["width"] = 1.2,
        ["dash"] = stroke switch
        {
            Stroke.Dashed => "dash",
            Stroke.DashDotted => "dashdot",
            Stroke.Dotted => "dot",
            _ => "solid",
        },
    };

    // In the margin, where no zoom can bring data under it.
    private static JsonObject LetterJson(string letter, double top) => new()
    {
        ["text"] = letter,
        ["showarrow"] = false,
        ["xref"] = "paper",
        ["x"] = 1,
        ["xanchor"] = "left",
        ["xshift"] = 4,
        ["yref"] = "paper",
        ["y"] = top,
        ["yanchor"] = "top",
    };

    private static string Symbol(Series series) => ShapeName(series.Marker) + (series.IsHollow ? "-open" : "");

    private static string ShapeName(Marker marker) => marker switch
    {
        Marker.Square => "square",
        Marker.TriangleUp => "triangle-up",
        Marker.Diamond => "diamond",
        Marker.TriangleDown => "triangle-down",
        Marker.Star => "star",
        Marker.Bowtie => "bowtie",
        _ => "circle",
    };

    private static Stream Resource(string ending)
    {
        var plotly = Assembly.Load("Plotly.NET");
        var name = plotly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal));
        return plotly.GetManifestResourceStream(name)!;
    }
}

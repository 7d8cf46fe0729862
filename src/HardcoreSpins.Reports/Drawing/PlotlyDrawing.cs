using System.Reflection;
using System.Text.Json.Nodes;

namespace HardcoreSpins.Reports;

/// <summary>Draws a figure as an interactive plot.</summary>
internal static class PlotlyDrawing
{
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
        JsonArray traces = [], shapes = [];
        HashSet<string> listed = [""];
        var layout = new JsonObject
        {
            ["uirevision"] = figure.Name,
            ["hovermode"] = "closest",
            ["margin"] = new JsonObject { ["l"] = 60, ["r"] = 10, ["t"] = 30, ["b"] = 50 },
            ["font"] = new JsonObject { ["family"] = "Helvetica, Arial, sans-serif", ["size"] = 13, ["color"] = "#222222" },
            ["showlegend"] = true,
            ["legend"] = new JsonObject { ["tracegroupgap"] = 0, ["x"] = 1.03 },
            ["xaxis"] = Of(figure.X, anchor: "y" + Suffix(figure.Panels.Count - 1)),
            ["shapes"] = shapes,
        };
        foreach (var (n, panel) in figure.Panels.Index())
        {
            var (bottom, top) = figure.Extent(n);
            layout["yaxis" + Suffix(n)] = Of(panel.Y, anchor: "x");
            layout["yaxis" + Suffix(n)]!["domain"] = new JsonArray(bottom, top);
            foreach (var series in panel.Series)
                traces.Add(Of(series, "y" + Suffix(n), listed.Add(series.Label)));
            foreach (var level in panel.Levels)
                shapes.Add(Of(level, "y" + Suffix(n), listed.Add(level.Label)));
        }

        // The legend gets rows of its own under the axis, so the plot keeps its height.
        layout["height"] = figure.Panels.Count > 1 ? 520 : 420;
        if (legendBelow)
        {
            layout["height"] = (int)layout["height"]! + 11 * listed.Count;
            layout["legend"] = new JsonObject { ["tracegroupgap"] = 0, ["orientation"] = "h", ["y"] = -0.2, ["yanchor"] = "top" };
        }
        var config = new JsonObject
        {
            ["responsive"] = true,
            ["displaylogo"] = false,
            ["modeBarButtonsToRemove"] = new JsonArray("select2d", "lasso2d"),
        };
        return new JsonObject { ["data"] = traces, ["layout"] = layout, ["config"] = config };
    }

    private static string Suffix(int panel) => panel <= 0 ? "" : $"{panel + 1}";

    private static JsonObject Of(Axis axis, string anchor) => new()
    {
        ["title"] = new JsonObject { ["text"] = Typeset(axis.Label), ["standoff"] = 8 },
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

    private static JsonObject Of(Series series, string yAxis, bool inLegend)
    {
        var trace = new JsonObject
        {
            ["type"] = "scatter",
            ["name"] = Typeset(series.Label),
            ["legendgroup"] = series.Label,
            ["showlegend"] = inLegend,
            ["yaxis"] = yAxis,
            ["x"] = Column(mark => mark.X),
            ["y"] = Column(mark => mark.Y),
            ["mode"] = series.Marker == Marker.None ? "lines" : series.Stroke == Stroke.None ? "markers" : "lines+markers",
            ["line"] = Line(series.Colour, series.Stroke),
            ["marker"] = new JsonObject { ["color"] = series.Colour, ["size"] = 7, ["symbol"] = Symbol(series) },
            ["hoverinfo"] = series.IsData ? "x+y+text+name" : "skip",
            ["hoverlabel"] = new JsonObject { ["namelength"] = -1 },
        };
        if (series.Marks.Any(mark => mark.Error > 0))
            trace["error_y"] = new JsonObject
            {
                ["array"] = Column(mark => mark.Error),
                ["color"] = series.Colour,
                ["thickness"] = 1,
                ["width"] = 2
            };
        if (series.Marks.Any(mark => mark.Note is not null))
            trace["hovertext"] = Column(mark => Escaped(mark.Note ?? ""));
        return trace;

        JsonArray Column(Func<Mark, JsonNode> cell) => [.. series.Marks.Select(cell)];
    }

    private static JsonObject Of(Level level, string yAxis, bool inLegend) => new()
    {
        ["type"] = "line",
        ["name"] = Escaped(level.Label),
        ["showlegend"] = inLegend,
        ["xref"] = "paper",
        ["x0"] = 0,
        ["x1"] = 1,
        ["yref"] = yAxis,
        ["y0"] = level.Y,
        ["y1"] = level.Y,
        ["line"] = Line(Series.Grey, Stroke.Dashed),
    };

    private static JsonObject Line(string colour, Stroke stroke) => new()
    {
        ["color"] = colour,
        ["width"] = 1.2,
        ["dash"] = stroke switch { Stroke.Dashed => "dash", Stroke.Dotted => "dot", _ => "solid" },
    };

    private static string Symbol(Series series) => series.Marker switch
    {
        Marker.Cross => "x-thin-open",
        Marker.Square => "square",
        Marker.Triangle => "triangle-up",
        Marker.Diamond => "diamond",
        _ => "circle",
    } + (series.IsHollow && series.Marker != Marker.Cross ? "-open" : "");

    private static string Typeset(string label) => Scripted.Of(label) is var (text, isRaised, script)
        ? Escaped(text) + (isRaised ? $"<sup>{Typeset(script)}</sup>" : $"<sub>{Typeset(script)}</sub>")
        : Escaped(label);

    // Plotly reads its labels as a small kind of HTML.
    private static string Escaped(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    private static Stream Resource(string ending)
    {
        var plotly = Assembly.Load("Plotly.NET");
        return plotly.GetManifestResourceStream(
            plotly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal)))!;
    }
}

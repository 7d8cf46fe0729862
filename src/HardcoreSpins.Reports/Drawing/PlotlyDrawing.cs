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
        JsonArray traces = [], shapes = [], letters = [];
        HashSet<string> listed = [""];
        var layout = new JsonObject
        {
            ["uirevision"] = figure.Name,
            ["hovermode"] = "closest",
            ["margin"] = new JsonObject { ["l"] = 60, ["r"] = 28, ["t"] = 30, ["b"] = 50 },
            ["font"] = new JsonObject { ["family"] = "Helvetica, Arial, sans-serif", ["size"] = 13, ["color"] = "#222222" },
            ["showlegend"] = true,
            ["legend"] = new JsonObject { ["tracegroupgap"] = 0, ["x"] = 1.08 },
            ["xaxis"] = Of(figure.X, anchor: "y" + Suffix(figure.Panels.Count - 1)),
            ["shapes"] = shapes,
            ["annotations"] = letters,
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
            if (figure.Letter(n) is not "" and var letter)
                letters.Add(Letter(letter, top));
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

    private static JsonObject Of(Series series, string yAxis, bool inLegend)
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
            ["mode"] = series.Marker == Marker.None ? "lines" : series.Stroke == Stroke.None ? "markers" : "lines+markers",
            ["line"] = Line(series.Colour, series.Stroke),
            ["marker"] = new JsonObject
            {
                ["color"] = series.Colour,
                ["size"] = 8 * series.MarkerScale,
                ["symbol"] = Symbol(series),
                ["maxdisplayed"] = series.IsDense ? 20 : 0,
            },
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
            trace["hovertext"] = Column(mark => Notation.Escaped(mark.Note ?? ""));
        return trace;

        JsonArray Column(Func<Mark, JsonNode> cell) => [.. series.Marks.Select(cell)];
    }

    private static JsonObject Of(Level level, string yAxis, bool inLegend) => new()
    {
        ["type"] = "line",
        ["name"] = Notation.Html(level.Label),
        ["showlegend"] = inLegend,
        ["xref"] = "paper",
        ["x0"] = 0,
        ["x1"] = 1,
        ["yref"] = yAxis,
        ["y0"] = level.Y,
        ["y1"] = level.Y,
        ["line"] = Line(Palette.Grey, Stroke.Dashed),
    };

    private static JsonObject Line(string colour, Stroke stroke) => new()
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
    private static JsonObject Letter(string letter, double top) => new()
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

    private static string Symbol(Series series) => series.Marker switch
    {
        Marker.Square => "square",
        Marker.TriangleUp => "triangle-up",
        Marker.Diamond => "diamond",
        Marker.TriangleDown => "triangle-down",
        Marker.Star => "star",
        Marker.Bowtie => "bowtie",
        _ => "circle",
    } + (series.IsHollow ? "-open" : "");

    private static Stream Resource(string ending)
    {
        var plotly = Assembly.Load("Plotly.NET");
        return plotly.GetManifestResourceStream(
            plotly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal)))!;
    }
}

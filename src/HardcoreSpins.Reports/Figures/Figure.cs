using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>A figure as data: panels stacked over one x axis.</summary>
/// <remarks>Its text is in the <see cref="Notation"/>, and each way of drawing escapes it.</remarks>
/// <param name="Name">The file's name without its extension.</param>
internal sealed record Figure(string Name, string Title, Axis X, IReadOnlyList<Panel> Panels)
{
    public string Caption { get; init; } = "";

    /// <summary>What the data cannot be read without. It ends the caption, and stands in a picture, which has none.</summary>
    public string Note { get; private init; } = "";

    /// <summary>A line on flagged data, which is shown as the note is.</summary>
    public string Warning { get; private init; } = "";

    public bool HasData => Panels.Any(panel => panel.HasData);

    /// <summary>Whether its data lie at two places along x. At one they show no dependence, and a table serves better.</summary>
    public bool ShowsSomething => Panels.SelectMany(panel => panel.Series).Where(series => series.IsData)
        .SelectMany(series => series.Marks).DistinctBy(mark => (mark.X, IsMap ? mark.Y : 0)).Skip(1).Any();

    /// <summary>Whether y is a parameter too, so that any two marks are a comparison.</summary>
    public bool IsMap { get; init; }

    public Figure WithNote(string note) => this with { Note = note, Caption = $"{Caption} {note.Replace('\n', ' ')}".Trim() };

    public Figure WithWarning(string warning) => this with { Warning = warning, Caption = $"{Caption} {warning}".Trim() };

    /// <summary>As in <c>(a)</c>; empty for a lone panel.</summary>
    public string Letter(int panel) => Panels.Count > 1 ? $"({(char)('a' + panel)})" : "";

    /// <summary>Without what its axes cannot show, and without the series and panels that this leaves empty.</summary>
    public Figure Drawable() => this with
    {
        Panels = [.. Panels.Select(panel => panel.Drawable(X)).Where(panel => panel.HasData)],
    };

    /// <summary>With no more marks in a series than can be told apart, and a note if any were left out.</summary>
    public Figure Thinned()
    {
        if (Panels.SelectMany(panel => panel.Series).All(series => series.Marks.Count <= Selection.MostMarks))
            return this;
        var remark = $"A series shows at most {Selection.MostMarks} of its points, evenly chosen.";
        return this with
        {
            Panels = [.. Panels.Select(panel => panel with { Series = [.. panel.Series.Select(Thin)] })],
            Note = $"{Note}\n{remark}".Trim(),
            Caption = $"{Caption} {remark}".Trim(),
        };

        static Series Thin(Series series) => series with { Marks = Selection.Spread(series.Marks, Selection.MostMarks) };
    }

    /// <summary>The part of the plot's height that a panel takes, measured from the bottom.</summary>
    public (double Bottom, double Top) Extent(int panel)
    {
        const double Gap = 0.04;
        var unit = (1 - Gap * (Panels.Count - 1)) / Panels.Sum(one => one.Height);
        var top = 1 - Panels.Take(panel).Sum(one => one.Height * unit + Gap);
        return (Math.Max(0, top - Panels[panel].Height * unit), top);
    }
}

/// <param name="IsWhole">Whether only integers have a meaning on it.</param>
internal sealed record Axis(string Label, bool IsLog = false, bool IsWhole = false)
{
    public static Axis Size { get; } = new("L", IsLog: true, IsWhole: true);

    public bool Shows(double value) => double.IsFinite(value) && (!IsLog || value > 0);
}

internal sealed record Panel(Axis Y, IReadOnlyList<Series> Series)
{
    /// <summary>Relative to the figure's other panels.</summary>
    public double Height { get; init; } = 1;

    public IReadOnlyList<Level> Levels { get; init; } = [];

    public bool HasData => Series.Any(series => series.IsData);

    /// <summary>A low panel of distances from a fit, with a line at 0. It is empty where the fit meets every datum.</summary>
    public static Panel Residuals(IReadOnlyList<Series> series, string label = "Residual (10⁻³)")
    {
        var isExact = series.SelectMany(one => one.Marks).All(mark => Math.Abs(mark.Y) < 1e-6);
        Series[] shown = isExact ? [] : [.. series.Select(one => one with { MarkerScale = Math.Min(one.MarkerScale, 0.8) })];
        return new(new Axis(label), shown) { Height = 0.45, Levels = [new Level(0)] };
    }

    public Panel Drawable(Axis x) => this with
    {
        Series =
        [
            .. Series.Select(
                series => series with { Marks = [.. series.Marks.Where(mark => x.Shows(mark.X) && Y.Shows(mark.Y))] })
                .Where(series => series.Marks.Count > 0),
        ],
    };
}

/// <summary>A horizontal reference line. One with a label stands in the legend.</summary>
internal sealed record Level(double Y, string Label = "")
{
    public Series Across(double from, double to) => new(Label, [new(from, Y), new(to, Y)]) { Stroke = Stroke.Dashed };
}

/// <param name="Note">Shown on hover.</param>
internal readonly record struct Mark(double X, double Y, double Error = 0, string? Note = null)
{
    /// <summary>No mark where there is no estimate.</summary>
    public static IEnumerable<Mark> Of(double x, Estimate? y, string? note = null) =>
        y is var (value, error) ? [new Mark(x, value, error ?? 0, note)] : [];
}

namespace HardcoreSpins.Reports;

/// <summary>A figure as data: panels stacked over one x axis.</summary>
/// <remarks>Its text is in the <see cref="Notation"/>, and each way of drawing escapes it.</remarks>
/// <param name="Name">The file's name without its extension.</param>
internal sealed record Figure(string Name, string Title, Axis X, IReadOnlyList<Panel> Panels)
{
    public string Caption { get; init; } = "";

    /// <summary>
    /// What a reader must know to judge the data. It ends the caption. An SVG or PDF has no caption, so it prints the note.
    /// </summary>
    public string Note { get; private init; } = "";

    /// <summary>A line on flagged data, which is shown as the note is.</summary>
    public string Warning { get; private init; } = "";

    /// <summary>Whether y is a parameter of the model, as x is, and no measured value.</summary>
    public bool IsMap { get; init; }

    public bool HasData => Panels.Any(panel => panel.HasData);

    public bool HasPanelLetters => Panels.Count > 1;

    /// <summary>Whether it has data at two values of its parameters. For only one, a table serves better.</summary>
    public bool IsWorthDrawing
    {
        get
        {
            var data = AllSeries.Where(series => series.IsData).SelectMany(series => series.Marks);
            var parameters = data.Select(mark => (mark.X, Y: IsMap ? mark.Y : 0));
            return parameters.Distinct().Skip(1).Any();
        }
    }

    public string TitleHtml => Notation.Html(Title[..NameInTitle.Start]) + Notation.Escaped(Title[NameInTitle])
        + Notation.Html(Title[NameInTitle.End..]);

    // Where the title has the name of a lattice. That is the user's text, in which nothing is notation.
    private Range NameInTitle { get; init; }

    private IEnumerable<Series> AllSeries => Panels.SelectMany(panel => panel.Series);

    /// <summary>As in <c>(a)</c>.</summary>
    public static string PanelLetter(int panel) => $"({(char)('a' + panel)})";

    /// <summary>Ends the title with a model or a system, whose text may begin with the name of its lattice.</summary>
    public Figure WithSubject(string joint, Geometry geometry, string subject)
    {
        var start = Title.Length + joint.Length;
        var nameLength = subject.StartsWith(geometry.Name, StringComparison.Ordinal) ? geometry.Name.Length : 0;
        return this with { Title = Title + joint + subject, NameInTitle = start..(start + nameLength) };
    }

    public Figure WithNote(string note) =>
        this with { Note = $"{Note}\n{note}".Trim(), Caption = $"{Caption} {note.Replace('\n', ' ')}".Trim() };

    public Figure WithWarning(string warning) => this with { Warning = warning, Caption = $"{Caption} {warning}".Trim() };

    /// <summary>Without what its axes cannot show, and without the series and panels that this leaves empty.</summary>
    public Figure Drawable() => this with
    {
        Panels = [.. Panels.Select(panel => panel.Drawable(X)).Where(panel => panel.HasData)],
    };

    /// <summary>With no more marks in a series than can be told apart, and a note if any were left out.</summary>
    public Figure Thinned()
    {
        if (AllSeries.All(series => series.Marks.Count <= Selection.MostMarks))
            return this;
        var thinned = this with { Panels = [.. Panels.Select(panel => panel with { Series = [.. panel.Series.Select(Thin)] })] };
        return thinned.WithNote($"A series shows at most {Selection.MostMarks} of its points, evenly chosen.");

        static Series Thin(Series series) => series with { Marks = Selection.EvenlyChosen(series.Marks, Selection.MostMarks) };
    }

    /// <summary>Where a panel begins and ends, as fractions of the plot's height from its bottom.</summary>
    public (double Bottom, double Top) Extent(int panel)
    {
        const double Gap = 0.04;
        var fullPanel = (1 - Gap * (Panels.Count - 1)) / Panels.Sum(any => any.Height);
        var top = 1 - Panels.Take(panel).Sum(above => above.Height * fullPanel + Gap);
        var bottom = Math.Max(0, top - Panels[panel].Height * fullPanel);
        return (bottom, top);
    }
}

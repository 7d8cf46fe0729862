namespace HardcoreSpins.Reports;

internal enum Marker
{
    None,
    Circle,
    Square,
    TriangleUp,
    Diamond,
    TriangleDown,
    Star,
    Bowtie,
}

internal enum Stroke
{
    None,
    Solid,
    Dashed,
    DashDotted,
    Dotted,
}

/// <summary>Marks that are drawn alike: with markers, with a line through them, or with both.</summary>
/// <param name="Label">Series with one label share an entry in the legend.</param>
internal sealed record Series(string Label, IReadOnlyList<Mark> Marks)
{
    // With more marks than this, markers of the usual size run together.
    private const int ManyMarks = 40;
    private const double SmallMarkerScale = 0.65;

    public string Colour { get; init; } = Palette.Grey;

    public Marker Marker { get; init; }

    /// <summary>The markers' size, relative to the usual one.</summary>
    public double MarkerScale { get; init; } = 1;

    public bool IsHollow { get; init; }

    public Stroke Stroke { get; init; }

    /// <summary>False for a fitted or exact curve, which is no reason by itself to draw a panel.</summary>
    public bool IsData { get; init; }

    public bool HasMarkers => Marker != Marker.None;

    public bool HasLine => Stroke != Stroke.None;

    /// <summary>Whether it is a line with so many marks that only some can have a marker.</summary>
    public bool IsDense => HasLine && Marks.Count > ManyMarks;

    /// <summary>The stroke that a line through these data, or a curve fitted to them, gets.</summary>
    private Stroke StrokeOfStyle { get; init; }

    /// <summary>Measurements, with markers and no line.</summary>
    /// <param name="style">Chooses their look from the <see cref="Palette"/>.</param>
    public static Series Data(int style, string label, IEnumerable<Mark> marks)
    {
        var (colour, marker, stroke) = Palette.Of(style);
        Mark[] all = [.. marks];
        return new Series(label, all)
        {
            Colour = colour,
            Marker = marker,
            MarkerScale = all.Length > ManyMarks ? SmallMarkerScale : 1,
            StrokeOfStyle = stroke,
            IsData = true,
        };
    }

    /// <summary>A function between two x, sampled evenly in ln x. Two samples serve one that is straight on its axes.</summary>
    public static Series Curve(string label, double from, double to, Func<double, double> function, int samples = 2)
    {
        var xs = Enumerable.Range(0, samples).Select(i => from * Math.Pow(to / from, i / (samples - 1.0)));
        return new Series(label, [.. xs.Select(x => new Mark(x, function(x)))]) { Stroke = Stroke.Solid };
    }

    /// <summary>With a line from mark to mark.</summary>
    public Series Joined() => this with { Stroke = StrokeOfStyle, MarkerScale = 1 };

    /// <summary>With the same look and label, and each mark replaced, for instance by its residual.</summary>
    public Series WithEachMark(Func<Mark, Mark> replace) => this with { Marks = [.. Marks.Select(replace)] };

    /// <summary>A <see cref="Curve"/> that was fitted to these data, and shares their look and their label.</summary>
    public Series FittedCurve(double from, double to, Func<double, double> function, int samples = 2) =>
        Curve(Label, from, to, function, samples) with { Colour = Colour, Stroke = StrokeOfStyle };

    /// <summary>The same across the whole range of the data.</summary>
    public Series FittedCurve(Func<double, double> function, int samples) =>
        FittedCurve(Marks.Min(mark => mark.X), Marks.Max(mark => mark.X), function, samples);
}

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

/// <param name="Label">Series with one label share an entry in the legend.</param>
internal sealed record Series(string Label, IReadOnlyList<Mark> Marks)
{
    private const int Many = 40;

    public string Colour { get; init; } = Palette.Grey;

    public Marker Marker { get; init; }

    /// <summary>The markers' size, relative to the usual one.</summary>
    public double MarkerScale { get; init; } = 1;

    public bool IsHollow { get; init; }

    public Stroke Stroke { get; init; }

    /// <summary>False for a fitted or exact curve, which is no reason by itself to draw a panel.</summary>
    public bool IsData { get; init; }

    /// <summary>Whether it is a line with so many marks that only some can have a marker.</summary>
    public bool IsDense => Stroke != Stroke.None && Marks.Count > Many;

    /// <summary>The stroke of any line through these data.</summary>
    private Stroke OwnStroke { get; init; }

    /// <summary>The n-th set of measurements in a figure.</summary>
    public static Series Data(int n, string label, IEnumerable<Mark> marks)
    {
        var (colour, marker, stroke) = Palette.Of(n);
        var series = new Series(label, [.. marks]) { Colour = colour, Marker = marker, OwnStroke = stroke, IsData = true };
        return series with { MarkerScale = series.Marks.Count > Many ? 0.65 : 1 };
    }

    /// <summary>A function between two x, sampled evenly in ln x.</summary>
    public static Series Curve(string label, double from, double to, Func<double, double> y, int samples = 2) =>
        new(label, [.. Enumerable.Range(0, samples).Select(i => from * Math.Pow(to / from, i / (samples - 1.0)))
            .Select(x => new Mark(x, y(x)))])
        {
            Stroke = Stroke.Solid,
        };

    public Series Joined() => this with { Stroke = OwnStroke, MarkerScale = 1 };

    /// <summary>A <see cref="Curve"/> that was fitted to these data, and shares their look and their label.</summary>
    public Series Fitted(double from, double to, Func<double, double> y, int samples = 2) =>
        Curve(Label, from, to, y, samples) with { Colour = Colour, Stroke = OwnStroke };
}

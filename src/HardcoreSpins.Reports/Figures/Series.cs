namespace HardcoreSpins.Reports;

internal enum Marker
{
    None,
    Circle,
    Square,
    Triangle,
    Diamond,
    Cross,
}

internal enum Stroke
{
    None,
    Solid,
    Dashed,
    Dotted,
}

/// <param name="Label">Series with one label share an entry in the legend.</param>
internal sealed record Series(string Label, IReadOnlyList<Mark> Marks)
{
    public const string Grey = "#666666";

    // Okabe and Ito's colours, which any common colour blindness leaves distinct, less the yellow that fades on white.
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];
    private static readonly Marker[] Shapes = [Marker.Circle, Marker.Square, Marker.Triangle, Marker.Diamond];

    public string Colour { get; init; } = Grey;

    public Marker Marker { get; init; }

    public bool IsHollow { get; init; }

    public Stroke Stroke { get; init; }

    /// <summary>False for a fitted or exact curve, which is no reason by itself to draw a panel.</summary>
    public bool IsData { get; init; }

    /// <summary>The n-th set of measurements in a figure. Colour and shape repeat together only after 28.</summary>
    public static Series Data(int n, string label, IEnumerable<Mark> marks) =>
        new(label, [.. marks]) { Colour = Colours[n % Colours.Length], Marker = Shapes[n % Shapes.Length], IsData = true };

    /// <summary>A function between two x, sampled evenly in ln x.</summary>
    public static Series Curve(string label, double from, double to, Func<double, double> y, int samples = 2) =>
        new(label, [.. Enumerable.Range(0, samples).Select(i => from * Math.Pow(to / from, i / (samples - 1.0)))
            .Select(x => new Mark(x, y(x)))])
        {
            Stroke = Stroke.Solid,
        };

    /// <summary>Joined by a line, and without markers where they would run together.</summary>
    public Series Joined() => this with { Stroke = Stroke.Solid, Marker = Marks.Count > 40 ? Marker.None : Marker };
}

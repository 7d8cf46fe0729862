namespace HardcoreSpins.Reports;

/// <summary>A figure laid out for print, with all lengths in points. The SVG and PDF writers only write it down.</summary>
/// <param name="Graphics">In the order of drawing.</param>
internal sealed record Picture(double Width, double Height, IReadOnlyList<Graphic> Graphics);

/// <summary>One thing in a picture: a shape, or a line of text.</summary>
internal abstract record Graphic
{
    /// <summary>As in <c>#004488</c>.</summary>
    public string Colour { get; init; } = Palette.Black;

    /// <summary>Boxes that together cover it closely. The layout uses them to find empty space.</summary>
    public abstract IEnumerable<Box> CoveringBoxes();
}

internal abstract record Shape : Graphic
{
    /// <summary>Of the outline, which is drawn also where the shape is filled.</summary>
    public double LineWidth { get; init; } = 0.6;

    public bool IsFilled { get; init; }

    /// <summary>The lengths of dashes and gaps in turn; empty for a solid line.</summary>
    public IReadOnlyList<double> Dashes { get; init; } = [];
}

internal sealed record Polyline(IReadOnlyList<PagePosition> Corners, bool IsClosed = false) : Shape
{
    // One box round a slanted segment would be mostly empty. So the segment is cut into pieces whose boxes are thinner than this.
    private const double ThickestBox = 2;

    public static Polyline Between(PagePosition from, PagePosition to) => new([from, to]);

    public static Polyline Around(Box box) => new(
        [new(box.Left, box.Top), new(box.Right, box.Top), new(box.Right, box.Bottom), new(box.Left, box.Bottom)], IsClosed: true);

    public override IEnumerable<Box> CoveringBoxes()
    {
        var segments = IsClosed ? Corners.Count : Corners.Count - 1;
        for (var segment = 0; segment < segments; segment++)
        {
            var from = Corners[segment];
            var to = Corners[(segment + 1) % Corners.Count];
            var thickness = Math.Min(Math.Abs(to.X - from.X), Math.Abs(to.Y - from.Y));
            var pieces = 1 + (int)(thickness / ThickestBox);
            for (var piece = 0; piece < pieces; piece++)
            {
                var start = Along(from, to, (double)piece / pieces);
                var end = Along(from, to, (piece + 1.0) / pieces);
                yield return Box.Around(start, end).Grown(LineWidth / 2);
            }
        }
    }

    private static PagePosition Along(PagePosition from, PagePosition to, double fraction) =>
        new(double.Lerp(from.X, to.X, fraction), double.Lerp(from.Y, to.Y, fraction));
}

internal sealed record Circle(PagePosition Centre, double Radius) : Shape
{
    public override IEnumerable<Box> CoveringBoxes() => [Box.Around(Centre, Centre).Grown(Radius + LineWidth / 2)];
}

/// <summary>A line of text in its place on the page.</summary>
/// <param name="Start">The beginning of its baseline.</param>
/// <param name="ReadsUpwards">Whether it is turned by a right angle, as the title of a y axis is.</param>
internal sealed record PlacedText(TextLine Line, PagePosition Start, bool ReadsUpwards = false) : Graphic
{
    // How far letters reach above and below their baseline, in units of the font size.
    private const double Ascent = 0.7;
    private const double Descent = 0.2;

    public override IEnumerable<Box> CoveringBoxes() => Line.Runs.Select(run => Box.Around(
        OnPage(run.Offset.X, run.Offset.Y - Ascent * run.FontSize),
        OnPage(run.Offset.X + run.Width, run.Offset.Y + Descent * run.FontSize)));

    private PagePosition OnPage(double along, double down) =>
        ReadsUpwards ? new(Start.X + down, Start.Y - along) : new(Start.X + along, Start.Y + down);
}

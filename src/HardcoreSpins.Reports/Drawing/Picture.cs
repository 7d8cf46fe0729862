namespace HardcoreSpins.Reports;

/// <summary>A figure laid out for print, in points from the top left corner. SVG and PDF only write it down.</summary>
/// <param name="Inks">In the order of drawing.</param>
internal sealed record Picture(double Width, double Height, IReadOnlyList<Ink> Inks);

internal readonly record struct Spot(double X, double Y);

internal readonly record struct Box(double Left, double Top, double Right, double Bottom)
{
    public static Box Around(Spot a, Spot b) =>
        new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Max(a.X, b.X), Math.Max(a.Y, b.Y));

    public Box Grown(double by) => new(Left - by, Top - by, Right + by, Bottom + by);

    public bool Meets(Box other) => Left < other.Right && other.Left < Right && Top < other.Bottom && other.Top < Bottom;
}

internal abstract record Ink
{
    public string Colour { get; init; } = Palette.Black;

    /// <summary>Boxes that together cover it closely.</summary>
    public abstract IEnumerable<Box> Cover();
}

internal abstract record Shape : Ink
{
    /// <summary>Of the outline, which is drawn also where the shape is filled.</summary>
    public double Weight { get; init; } = 0.6;

    public bool IsFilled { get; init; }

    /// <summary>The lengths of dashes and gaps in turn; empty for a solid line.</summary>
    public IReadOnlyList<double> Dashes { get; init; } = [];
}

internal sealed record Polyline(IReadOnlyList<Spot> Corners, bool IsClosed = false) : Shape
{
    public static Polyline Around(Box box) => new(
        [new(box.Left, box.Top), new(box.Right, box.Top), new(box.Right, box.Bottom), new(box.Left, box.Bottom)], IsClosed: true);

    public override IEnumerable<Box> Cover() =>
        from side in Corners.Zip(Corners.Skip(1).Concat(Corners.Take(IsClosed ? 1 : 0)))
        let pieces = 1 + (int)(Math.Min(Math.Abs(side.Second.X - side.First.X), Math.Abs(side.Second.Y - side.First.Y)) / 2)
        from i in Enumerable.Range(0, pieces)
        select Box.Around(Along(side, (double)i / pieces), Along(side, (i + 1.0) / pieces)).Grown(Weight / 2);

    private static Spot Along((Spot From, Spot To) side, double part) =>
        new(double.Lerp(side.From.X, side.To.X, part), double.Lerp(side.From.Y, side.To.Y, part));
}

internal sealed record Circle(Spot Centre, double Radius) : Shape
{
    public override IEnumerable<Box> Cover() => [Box.Around(Centre, Centre).Grown(Radius + Weight / 2)];
}

/// <param name="Start">The beginning of its baseline.</param>
/// <param name="IsTurned">Whether it reads upwards.</param>
internal sealed record Lettering(TextLine Line, Spot Start, bool IsTurned = false) : Ink
{
    public override IEnumerable<Box> Cover() => Line.Parts.Select(part => Box.Around(
        At(part.Offset.X, part.Offset.Y - 0.7 * part.Size),
        At(part.Offset.X + part.Size * part.Face.Width(part.Text), part.Offset.Y + 0.2 * part.Size)));

    private Spot At(double along, double down) =>
        IsTurned ? new(Start.X + down, Start.Y - along) : new(Start.X + along, Start.Y + down);
}

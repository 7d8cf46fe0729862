namespace HardcoreSpins.Reports;

/// <summary>A place on the page, in points to the right of its top left corner and down from it.</summary>
internal readonly record struct PagePosition(double X, double Y);

/// <summary>A rectangle on the page.</summary>
internal readonly record struct Box(double Left, double Top, double Right, double Bottom)
{
    public double Width => Right - Left;

    public double Height => Bottom - Top;

    /// <summary>The smallest box that holds both positions.</summary>
    public static Box Around(PagePosition a, PagePosition b) =>
        new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Max(a.X, b.X), Math.Max(a.Y, b.Y));

    /// <summary>Larger by this much on every side.</summary>
    public Box Grown(double by) => new(Left - by, Top - by, Right + by, Bottom + by);

    public bool Overlaps(Box other) => Left < other.Right && other.Left < Right && Top < other.Bottom && other.Top < Bottom;
}

namespace HardcoreSpins.Reports;

/// <summary>A panel in its place on the page.</summary>
internal sealed record Plot(Panel Panel, Box Frame, Scale X, Scale Y)
{
    private const double MajorTick = 3.5, MinorTick = 1.8;

    /// <summary>The series, and the levels as lines across the frame.</summary>
    public IEnumerable<Series> AllSeries => Panel.Series.Concat(Panel.Levels.Select(level => level.Across(X.Min, X.Max)));

    public double Horizontal(double x) => double.Lerp(Frame.Left, Frame.Right, X.Part(x));

    public double Vertical(double y) => double.Lerp(Frame.Bottom, Frame.Top, Y.Part(y));

    /// <summary>The lines lie under the error bars, and those under the markers.</summary>
    public IEnumerable<Ink> Data() =>
    [
        .. from series in AllSeries.OrderBy(series => series.Colour != Palette.Grey)
           where series.Stroke != Stroke.None && series.Marks.Count > 1
           select Symbols.Line(series, [.. series.Marks.Select(At)]),
        .. from series in Panel.Series
           from mark in series.Marks
           where mark.Error > 0
           let x = Horizontal(mark.X)
           let ends = (Low: Vertical(Math.Max(mark.Y - mark.Error, Y.Min)), High: Vertical(mark.Y + mark.Error))
           where ends.Low - ends.High > Symbols.Radius
           select new Polyline([new(x, ends.Low), new(x, ends.High)]) { Colour = series.Colour },
        .. Panel.Series.Where(series => series.Marker != Marker.None).SelectMany(Markers),
    ];

    /// <summary>The outline, with ticks inside all four edges.</summary>
    public IEnumerable<Ink> Edges()
    {
        var (left, top, right, bottom) = Frame;
        yield return Polyline.Around(Frame);
        foreach (var (x, length) in Ticks(X, Horizontal))
        {
            yield return new Polyline([new(x, top), new(x, top + length)]);
            yield return new Polyline([new(x, bottom), new(x, bottom - length)]);
        }
        foreach (var (y, length) in Ticks(Y, Vertical))
        {
            yield return new Polyline([new(left, y), new(left + length, y)]);
            yield return new Polyline([new(right, y), new(right - length, y)]);
        }
    }

    /// <summary>The corners where a box of this size would clear the ticks, top left first.</summary>
    public IEnumerable<Box> Corners(double width, double height)
    {
        var room = Frame.Grown(-MajorTick - 2);
        return from top in new[] { room.Top, room.Bottom - height }
               from left in new[] { room.Left, room.Right - width }
               where width <= room.Right - room.Left && height <= room.Bottom - room.Top
               select new Box(left, top, left + width, top + height);
    }

    private static IEnumerable<(double At, double Length)> Ticks(Scale scale, Func<double, double> place) =>
        [.. scale.Ticks.Select(tick => (place(tick), MajorTick)), .. scale.MinorTicks.Select(tick => (place(tick), MinorTick))];

    private Spot At(Mark mark) => new(Horizontal(mark.X), Vertical(mark.Y));

    // A line shows all its data, so only the markers that would run together along it are dropped.
    private IEnumerable<Ink> Markers(Series series)
    {
        var gap = series.Stroke == Stroke.None ? 0 : series.IsDense ? 14 : 2 * Symbols.Radius;
        Spot? last = null;
        foreach (var spot in series.Marks.Select(At))
        {
            if (last is var (x, y) && double.Hypot(spot.X - x, spot.Y - y) < gap)
                continue;
            last = spot;
            yield return Symbols.Marker(series, spot);
        }
    }
}

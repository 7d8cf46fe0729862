namespace HardcoreSpins.Reports;

/// <summary>A panel in its place on the page, with the scales of its axes.</summary>
internal sealed record PlacedPanel(Panel Panel, Box Frame, AxisScale X, AxisScale Y)
{
    private const double MajorTickLength = 3.5;
    private const double MinorTickLength = 1.8;
    private const double GapInsideTicks = 2;
    private const double ClearanceOfData = 1;
    private const double MarkerSpacingOnDenseLine = 14;

    /// <summary>The series, and each reference line as one more series across the frame.</summary>
    public IEnumerable<Series> AllSeries => Panel.Series.Concat(Panel.ReferenceLines.Select(line => line.Across(X.Min, X.Max)));

    /// <summary>The place of the panel's letter, in the top left corner.</summary>
    public Box LetterBox => Corners(1.2 * PrintStyle.TitleFontSize, 0.9 * PrintStyle.TitleFontSize)[0];

    public double PageX(double x) => double.Lerp(Frame.Left, Frame.Right, X.Fraction(x));

    public double PageY(double y) => double.Lerp(Frame.Bottom, Frame.Top, Y.Fraction(y));

    /// <summary>The lines lie under the error bars, and those under the markers.</summary>
    public IEnumerable<Graphic> DrawData() =>
        [.. DrawLines(), .. Panel.Series.SelectMany(DrawErrorBars), .. Panel.Series.SelectMany(DrawMarkers)];

    /// <summary>The outline, with ticks inside all four edges.</summary>
    public IEnumerable<Graphic> DrawFrame()
    {
        var (left, top, right, bottom) = Frame;
        yield return Polyline.Around(Frame);
        foreach (var (tick, length) in TicksOf(X))
        {
            var x = PageX(tick);
            yield return Polyline.Between(new(x, top), new(x, top + length));
            yield return Polyline.Between(new(x, bottom), new(x, bottom - length));
        }
        foreach (var (tick, length) in TicksOf(Y))
        {
            var y = PageY(tick);
            yield return Polyline.Between(new(left, y), new(left + length, y));
            yield return Polyline.Between(new(right, y), new(right - length, y));
        }
    }

    /// <summary>The space that the data take, in which nothing else may stand.</summary>
    public List<Box> BoxesOfData() =>
        [.. DrawData().SelectMany(graphic => graphic.CoveringBoxes()).Select(box => box.Grown(ClearanceOfData))];

    /// <summary>A box of this size in each corner, clear of the ticks, in reading order. None if it is too large.</summary>
    public Box[] Corners(double width, double height)
    {
        var room = Frame.Grown(-MajorTickLength - GapInsideTicks);
        if (width > room.Width || height > room.Height)
            return [];
        return
        [
            At(room.Left, room.Top), At(room.Right - width, room.Top),
            At(room.Left, room.Bottom - height), At(room.Right - width, room.Bottom - height),
        ];

        Box At(double left, double top) => new(left, top, left + width, top + height);
    }

    private static IEnumerable<(double Tick, double Length)> TicksOf(AxisScale scale) =>
        [.. scale.Ticks.Select(tick => (tick, MajorTickLength)), .. scale.MinorTicks.Select(tick => (tick, MinorTickLength))];

    private PagePosition PositionOf(Mark mark) => new(PageX(mark.X), PageY(mark.Y));

    // Grey lines are only there for comparison, so they are drawn first and lie under the others.
    private IEnumerable<Graphic> DrawLines() =>
        from series in AllSeries
        where series.HasLine && series.Marks.Count > 1
        orderby series.Colour != Palette.Grey
        select Symbols.Line(series, [.. series.Marks.Select(PositionOf)]);

    private IEnumerable<Graphic> DrawErrorBars(Series series)
    {
        foreach (var mark in series.Marks.Where(mark => mark.Error > 0))
        {
            var x = PageX(mark.X);
            var bottom = PageY(Math.Max(mark.Y - mark.Error, Y.Min));
            var top = PageY(mark.Y + mark.Error);
            var isLongEnoughToSee = bottom - top > Symbols.Radius;
            if (isLongEnoughToSee)
                yield return Polyline.Between(new(x, bottom), new(x, top)) with { Colour = series.Colour };
        }
    }

    private IEnumerable<Graphic> DrawMarkers(Series series)
    {
        if (!series.HasMarkers)
            yield break;
        var leastSpacing = LeastMarkerSpacing(series);
        PagePosition? previous = null;
        foreach (var position in series.Marks.Select(PositionOf))
        {
            if (previous is { } last && double.Hypot(position.X - last.X, position.Y - last.Y) < leastSpacing)
                continue;
            previous = position;
            yield return Symbols.Marker(series, position);
        }
    }

    // A line shows all its data, so markers that would run together along it can be dropped. Without a line, none can.
    private static double LeastMarkerSpacing(Series series)
    {
        if (!series.HasLine)
            return 0;
        return series.IsDense ? MarkerSpacingOnDenseLine : 2 * Symbols.Radius;
    }
}

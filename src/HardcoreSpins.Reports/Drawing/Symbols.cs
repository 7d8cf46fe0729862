namespace HardcoreSpins.Reports;

/// <summary>A series' markers and lines in print, which are the same in a panel and in the legend.</summary>
internal static class Symbols
{
    /// <summary>Of a round marker. The others are sized to look as heavy.</summary>
    public const double Radius = 1.9;

    public static Shape Marker(Series series, PagePosition centre)
    {
        var radius = Radius * series.MarkerScale;
        var outline = OutlineOf(series.Marker);
        Shape shape = outline is null ? new Circle(centre, radius) : new Polyline([.. outline.Select(OnPage)], IsClosed: true);
        return shape with { Colour = series.Colour, IsFilled = !series.IsHollow };

        PagePosition OnPage(PagePosition corner) => new(centre.X + radius * corner.X, centre.Y + radius * corner.Y);
    }

    public static Shape Line(Series series, IReadOnlyList<PagePosition> through) => new Polyline(through)
    {
        Colour = series.Colour,
        LineWidth = 0.7,
        Dashes = series.Stroke switch
        {
            Stroke.Dashed => [3.5, 2],
            Stroke.DashDotted => [4, 1.4, 0.8, 1.4],
            Stroke.Dotted => [0.9, 1.4],
            _ => [],
        },
    };

    /// <summary>The corners about the marker's centre, in units of the radius; null for a round marker.</summary>
    private static PagePosition[]? OutlineOf(Marker marker) => marker switch
    {
        Reports.Marker.Square => Polygon(corners: 4, firstDegrees: 45, radii: [1.25]),
        Reports.Marker.TriangleUp => Polygon(corners: 3, firstDegrees: 0, radii: [1.3]),
        Reports.Marker.Diamond => Polygon(corners: 4, firstDegrees: 0, radii: [1.25]),
        Reports.Marker.TriangleDown => Polygon(corners: 3, firstDegrees: 180, radii: [1.3]),
        Reports.Marker.Star => Polygon(corners: 10, firstDegrees: 0, radii: [1.45, 0.6]),
        Reports.Marker.Bowtie => [new(-1, -0.9), new(1, 0.9), new(1, -0.9), new(-1, 0.9)],
        _ => null,
    };

    /// <param name="firstDegrees">The direction of the first corner, clockwise from the top.</param>
    /// <param name="radii">The corners' distances from the centre, which they take in turn.</param>
    private static PagePosition[] Polygon(int corners, double firstDegrees, double[] radii)
    {
        var outline = new PagePosition[corners];
        for (var corner = 0; corner < corners; corner++)
        {
            var (sin, cos) = double.SinCosPi(firstDegrees / 180 + 2.0 * corner / corners);
            var radius = radii[corner % radii.Length];
            outline[corner] = new PagePosition(radius * sin, -radius * cos);
        }
        return outline;
    }
}

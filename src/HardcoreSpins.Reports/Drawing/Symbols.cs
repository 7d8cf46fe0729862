namespace HardcoreSpins.Reports;

/// <summary>A series' markers and lines in print, which are the same in a panel and in the legend.</summary>
internal static class Symbols
{
    /// <summary>Of a round marker. The others are sized to look as heavy.</summary>
    public const double Radius = 1.9;

    public static Shape Marker(Series series, Spot at)
    {
        var radius = Radius * series.MarkerScale;
        Shape shape = series.Marker switch
        {
            Reports.Marker.Square => Polygon(4, 45, 1.25),
            Reports.Marker.TriangleUp => Polygon(3, 0, 1.3),
            Reports.Marker.Diamond => Polygon(4, 0, 1.25),
            Reports.Marker.TriangleDown => Polygon(3, 180, 1.3),
            Reports.Marker.Star => Polygon(10, 0, 1.45, 0.6),
            Reports.Marker.Bowtie => Outline([new(-1, -0.9), new(1, 0.9), new(1, -0.9), new(-1, 0.9)]),
            _ => new Circle(at, radius),
        };
        return shape with { Colour = series.Colour, IsFilled = !series.IsHollow };

        Polyline Polygon(int corners, double degrees, params double[] reach) => Outline(
            from i in Enumerable.Range(0, corners)
            let turn = double.SinCosPi(degrees / 180 + 2.0 * i / corners)
            select new Spot(reach[i % reach.Length] * turn.SinPi, -reach[i % reach.Length] * turn.CosPi));

        Polyline Outline(IEnumerable<Spot> corners) =>
            new([.. corners.Select(corner => new Spot(at.X + radius * corner.X, at.Y + radius * corner.Y))], IsClosed: true);
    }

    public static Shape Line(Series series, IReadOnlyList<Spot> through) => new Polyline(through)
    {
        Colour = series.Colour,
        Weight = 0.7,
        Dashes = series.Stroke switch
        {
            Stroke.Dashed => [3.5, 2],
            Stroke.DashDotted => [4, 1.4, 0.8, 1.4],
            Stroke.Dotted => [0.9, 1.4],
            _ => [],
        },
    };
}

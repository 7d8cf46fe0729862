namespace HardcoreSpins.Reports.Dashboard;

/// <summary>A small graph, or a short lattice in one dimension, with a place for each site.</summary>
/// <param name="Places">Each site's (x, y), in any unit.</param>
/// <param name="Bonds">The two sites of each bond that the sample has.</param>
/// <param name="Spacing">How far a site typically lies from the nearest other.</param>
internal sealed record NetworkPicture(double[][] Places, int[][] Bonds, double Spacing)
{
    // More sites on a ring would be too small to see.
    private const int MostSitesOnRing = 256;

    // In units of the cell's edge.
    private const double LeastRadius = 1;
    private const double GapBetweenRings = 1;
    private const double GapBetweenOpenEnds = 2;

    /// <summary>Null if there are too many sites or bonds.</summary>
    public static NetworkPicture? Of(Lattice lattice)
    {
        var point = lattice.Point;
        var geometry = point.Model.Geometry;
        if (geometry.IsGraph ? !GraphLayout.CanPlace(point) : point.Sites > MostSitesOnRing)
            return null;
        var spots = geometry.IsGraph ? GraphLayout.Of(geometry.ListedGraph ?? lattice.Graph) : OnRing(point);
        return new(
            [.. spots.Select(spot => new[] { spot.X, spot.Y })],
            [.. lattice.Graph.Bonds().Select(bond => new[] { bond.Site, bond.Other })],
            Spot.TypicalSpacing(spots));
    }

    /// <summary>Clockwise from the top, where an open lattice has a gap.</summary>
    private static Spot[] OnRing(Point point)
    {
        var geometry = point.Model.Geometry;
        var map = new SiteMap(point);
        var gap = geometry.Open == Axes.None ? 0 : GapBetweenOpenEnds;
        var circumference = point.Size.Length + gap;
        var hasOwnRings = SitePlaces.NeedOwnLines(geometry);
        return [.. Enumerable.Range(0, point.Sites).Select(SpotOf)];

        Spot SpotOf(int site)
        {
            var ring = hasOwnRings ? map.CellOf(0, site).Basis : 0;
            var radius = Math.Max(LeastRadius, circumference / Math.Tau) + ring * GapBetweenRings;
            var (sine, cosine) = Math.SinCos(Math.Tau * (map.PositionOf(0, site).X + gap / 2) / circumference);
            return radius * new Spot(sine, -cosine);
        }
    }
}

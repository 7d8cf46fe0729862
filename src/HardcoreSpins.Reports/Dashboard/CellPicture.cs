namespace HardcoreSpins.Reports.Dashboard;

/// <summary>
/// A cell in the plane, or a cell in space as it is seen along its third edge. Places are (x, y) from the cell's corner, in units
/// of its first edge.
/// </summary>
/// <param name="Bonds">The places of both ends of the <see cref="FlatBonds"/>.</param>
/// <param name="Faces">The centres of the <see cref="FlatFaces"/>.</param>
/// <param name="Spacing">How far a site typically lies from the nearest other.</param>
internal sealed record CellPicture(double[][] Vectors, double[][] Sites, double[][] Bonds, double[][] Faces, double Spacing)
{
    // A site may be given outside its cell, so the nearest other may belong to one that is this many cells away.
    private const int NearbyCells = 4;

    public static CellPicture Of(Geometry geometry)
    {
        var edges = EdgesInPlane(geometry);
        var places = SitePlaces.Apart([.. geometry.Basis.Select(site => site with { Z = 0 })]);
        var flatCentres = geometry.FaceCentres.Where((_, face) => IsFlat(geometry.Faces[face]));
        return new(
            Vectors: [InPlane(new(1, 0)), InPlane(new(0, 1))],
            Sites: [.. places.Select(InPlane)],
            Bonds: [.. FlatBonds(geometry).Select(Ends)],
            Faces: [.. flatCentres.Select(InPlane)],
            Spacing: Spot.TypicalSpacing([.. places.Select(SpotOf)], among: [.. NearbySites()]));

        double[] Ends(Bond bond) => [.. InPlane(places[bond.From]), .. InPlane(CellAlgebra.PlaceOf(places, bond.To))];

        double[] InPlane(Position place) => [SpotOf(place).X, SpotOf(place).Y];

        Spot SpotOf(Position place) => place.X * edges.First + place.Y * edges.Second;

        IEnumerable<Spot> NearbySites() =>
            from cell in CellAlgebra.CellsWithin(NearbyCells, dimensions: 2)
            from place in places
            select SpotOf(new(place.X + cell.X, place.Y + cell.Y));
    }

    /// <summary>The bonds that stay within a layer of cells.</summary>
    public static Bond[] FlatBonds(Geometry geometry) => [.. geometry.Bonds.Where(bond => bond.To.Z == 0)];

    /// <summary>The faces that lie in the plane of the picture.</summary>
    public static IReadOnlyList<IReadOnlyList<SiteOffset>> FlatFaces(Geometry geometry) => [.. geometry.Faces.Where(IsFlat)];

    private static bool IsFlat(IReadOnlyList<SiteOffset> face) => face.All(corner => corner.Z == 0);

    /// <summary>
    /// The first two edges, turned so that the first is level. In the plane they keep their handedness, as vortices need.
    /// </summary>
    private static (Spot First, Spot Second) EdgesInPlane(Geometry geometry)
    {
        var first = geometry.CellVectors[0];
        var second = geometry.CellVectors[1];
        var across = geometry.Dimensions == 2 ? CellAlgebra.Cross(first, second).Z : CellAlgebra.Area(first, second);
        return (new(1, 0), 1 / CellAlgebra.Dot(first, first) * new Spot(CellAlgebra.Dot(first, second), across));
    }
}

namespace HardcoreSpins.Reports.Dashboard;

/// <summary>A cell's base. Places are (x, y) in space, from the cell's corner.</summary>
/// <param name="Bonds">The places of both ends.</param>
/// <param name="Faces">Their centres.</param>
internal sealed record CellPicture(double[][] Vectors, double[][] Sites, double[][] Bonds, double[][] Faces)
{
    public static CellPicture Of(Geometry geometry) => new(
        [.. geometry.CellVectors.Take(2).Select(vector => new[] { vector.X, vector.Y })],
        [.. geometry.Basis.Select((_, basis) => Place(geometry, new(basis)))],
        [
            .. geometry.Bonds.Where(bond => bond.To.Z == 0)
                .Select(bond => (double[])[.. Place(geometry, new(bond.From)), .. Place(geometry, bond.To)]),
        ],
        [
            .. FlatFaces(geometry).Select(face => face.Select(corner => Place(geometry, corner)).ToArray())
                .Select(corners => new[] { corners.Average(corner => corner[0]), corners.Average(corner => corner[1]) }),
        ]);

    public static IEnumerable<IReadOnlyList<SiteOffset>> FlatFaces(Geometry geometry) =>
        geometry.Faces.Where(face => face.All(corner => corner.Z == 0));

    private static double[] Place(Geometry geometry, SiteOffset site)
    {
        var inCell = geometry.Basis[site.Basis];
        var place = geometry.InSpace(new(site.X + inCell.X, site.Y + inCell.Y));
        return [place.X, place.Y];
    }
}

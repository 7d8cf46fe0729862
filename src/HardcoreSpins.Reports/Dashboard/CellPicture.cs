namespace HardcoreSpins.Reports.Dashboard;

/// <summary>A cell's base. Places are (x, y) in space, from the cell's corner.</summary>
/// <param name="Bonds">The places of both ends.</param>
/// <param name="Faces">The centres of the <see cref="FlatFaces"/>.</param>
internal sealed record CellPicture(double[][] Vectors, double[][] Sites, double[][] Bonds, double[][] Faces)
{
    public static CellPicture Of(Geometry geometry)
    {
        var flatBonds = geometry.Bonds.Where(bond => bond.To.Z == 0);
        var flatCentres = geometry.FaceCentres.Where((_, face) => IsFlat(geometry.Faces[face]));
        return new(
            Vectors: [.. geometry.CellVectors.Take(2).Select(vector => new[] { vector.X, vector.Y })],
            Sites: [.. geometry.Basis.Select(InSpace)],
            Bonds: [.. flatBonds.Select(Ends)],
            Faces: [.. flatCentres.Select(InSpace)]);

        double[] Ends(Bond bond) => [.. InSpace(geometry.Basis[bond.From]), .. InSpace(geometry.PlaceOf(bond.To))];

        double[] InSpace(Position place)
        {
            var (x, y, _) = geometry.InSpace(place);
            return [x, y];
        }
    }

    /// <summary>The faces that lie in the plane of the picture.</summary>
    public static IReadOnlyList<IReadOnlyList<SiteOffset>> FlatFaces(Geometry geometry) => [.. geometry.Faces.Where(IsFlat)];

    private static bool IsFlat(IReadOnlyList<SiteOffset> face) => face.All(corner => corner.Z == 0);
}

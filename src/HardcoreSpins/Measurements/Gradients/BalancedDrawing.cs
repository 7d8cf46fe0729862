namespace HardcoreSpins;

/// <summary>
/// The places of a plane lattice's sites and faces that the gradients need, in units of the cell's vectors. Each site lies at the
/// mean of its neighbours, and each face at the mean of the faces beside it. The results then depend on the bonds alone.
/// </summary>
/// <remarks>
/// With the sites anywhere else, turning one spin would change the sum of the bonds' angles taken as vectors, and that noise
/// would add to the longitudinal spectrum. With the faces anywhere else, their vortices would not be the curl of those vectors.
/// </remarks>
/// <param name="Handedness">1 if a face's corners go round from the cell's first edge towards its second, and else −1.</param>
internal sealed record BalancedDrawing(IReadOnlyList<Position> Sites, Position[] Faces, int Handedness)
{
    public static BalancedDrawing Of(Geometry geometry)
    {
        // These tables are balanced already, and stored runs depend on their last bits.
        if (geometry.IsTuned)
            return new(geometry.Basis, geometry.FaceCentres, Handedness: 1);

        var sites = Balanced(geometry.Basis.Count, geometry.Bonds.SelectMany(bond => new[] { bond, bond.Reversed() }));
        var corners = geometry.Faces.Select(face => face.Select(site => CellAlgebra.PlaceOf(sites, site)).ToArray()).ToArray();

        // Balancing leaves the faces free to move together. On average they are put at the middle of their corners.
        var faces = Balanced(geometry.Faces.Count, Borders(geometry.Faces));
        var shiftX = corners.Average(face => face.Average(corner => corner.X)) - faces.Average(face => face.X);
        var shiftY = corners.Average(face => face.Average(corner => corner.Y)) - faces.Average(face => face.Y);
        return new(
            sites,
            Array.ConvertAll(faces, face => new Position(face.X + shiftX, face.Y + shiftY)),
            Math.Sign(corners.Sum(TwiceSignedArea)));
    }

    private static double TwiceSignedArea(Position[] corners) =>
        corners.Select((corner, i) => CellAlgebra.Cross(corner, corners[(i + 1) % corners.Length]).Z).Sum();

    /// <summary>The bonds of the dual lattice, each from both ends: from a face to the one beyond each of its sides.</summary>
    private static IEnumerable<Bond> Borders(IReadOnlyList<IReadOnlyList<SiteOffset>> faces)
    {
        var owners = faces.Index()
            .SelectMany(face => FaceSides.Of(face.Item).Select(side => (side.Bond, side.Start, Face: face.Index)))
            .ToDictionary(side => side.Bond);
        foreach (var (bond, start, face) in owners.Values)
        {
            var end = CellAlgebra.Step(start, bond.To);
            var beyond = owners[bond.Reversed()];
            yield return new(face, new(beyond.Face, end.X - beyond.Start.X, end.Y - beyond.Start.Y));
        }
    }

    /// <summary>
    /// The places at which each node is the mean of its neighbours, with the first at the origin. The equations are solved by
    /// Gauss-Jordan elimination, since a library's solver may sum in an order that depends on the machine.
    /// </summary>
    /// <param name="links">Each from both of its ends. They must join all nodes, which keeps every pivot positive.</param>
    private static Position[] Balanced(int nodes, IEnumerable<Bond> links)
    {
        // Each node's equation has a factor for every node, followed by the right sides for x and y.
        double[][] equations = [.. Enumerable.Range(0, nodes).Select(_ => new double[nodes + 2])];
        equations[0][0] = 1;
        foreach (var (from, to) in links.Where(link => link.From != 0))
        {
            equations[from][from]++;
            equations[from][to.Basis]--;
            equations[from][nodes] += to.X;
            equations[from][nodes + 1] += to.Y;
        }

        for (var pivot = 0; pivot < nodes; pivot++)
        {
            for (var row = 0; row < nodes; row++)
            {
                var factor = equations[row][pivot] / equations[pivot][pivot];
                if (row == pivot || factor == 0)
                    continue;
                for (var column = pivot; column < nodes + 2; column++)
                    equations[row][column] -= factor * equations[pivot][column];
            }
        }
        return [.. equations.Select((row, node) => new Position(row[nodes] / row[node], row[nodes + 1] / row[node]))];
    }
}

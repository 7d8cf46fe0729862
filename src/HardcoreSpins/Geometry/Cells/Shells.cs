namespace HardcoreSpins;

/// <summary>
/// Bonds by distance. A shell is all pairs of sites at one distance, and the first has the shortest of the lattice.
/// </summary>
internal static class Shells
{
    // Distances within this factor of a shell's shortest belong to it, so that 0.333 serves for a third.
    private const double Tolerance = 1.005;

    // Sites that are closer than this share of an edge lie in one place.
    private const double Coincident = 1e-6;

    /// <summary>The bonds of the first so many shells, in the standard order.</summary>
    /// <exception cref="ModelException">Two sites coincide, or the shells reach too far.</exception>
    public static Bond[] Bonds(IReadOnlyList<Position> cell, IReadOnlyList<Position> sites, int shells)
    {
        if (shells < 1)
            throw ModelException.Of($"shells = {shells} is out of range: it must be at least 1");

        // Two places that lie n edges apart along an axis are at least n times this far from each other.
        var leastHeight = 1 / CellAlgebra.Reciprocal(cell).Max(CellAlgebra.Length);

        // The radius starts small and doubles, so the pairs that are listed are never many more than the limit allows.
        var mostBonds = sites.Count * Geometry.MaxNeighbours / 2;
        var farthest = (Geometry.MaxReach + 0.4) * leastHeight;
        for (var radius = farthest / 64; radius <= farthest; radius *= 2)
        {
            var pairs = PairsWithin(cell, sites, radius);
            RefuseCoincident(pairs, leastHeight);
            var limit = OuterDistance(pairs, shells);
            if (limit <= radius)
                return CellAlgebra.InStandardOrder(pairs.TakeWhile(pair => pair.Distance <= limit).Select(pair => pair.Bond));
            if (pairs.Count(pair => pair.Distance * Tolerance < radius) > mostBonds)
                throw ModelException.Of(
                    $"{shells} shells give a site over {Geometry.MaxNeighbours} neighbours, which is the limit");
        }
        throw ModelException.Of($"{shells} shells may reach over {Geometry.MaxReach} cells, which is the limit for a bond");
    }

    /// <summary>Each pair once, the closest first.</summary>
    private static List<(Bond Bond, double Distance)> PairsWithin(
        IReadOnlyList<Position> cell, IReadOnlyList<Position> sites, double radius)
    {
        List<(Bond Bond, double Distance)> pairs = [];

        // The second site of a pair begins within half an edge of the first, and goes on from there through these cells.
        double[] reach = [.. CellAlgebra.Reciprocal(cell).Select(vector => radius * CellAlgebra.Length(vector) + 0.5), 0, 0];
        (int X, int Y, int Z)[] cells =
        [
            .. CellAlgebra.CellsWithin(Geometry.MaxReach, cell.Count)
                .Where(step => Math.Abs(step.X) <= reach[0] && Math.Abs(step.Y) <= reach[1] && Math.Abs(step.Z) <= reach[2]),
        ];
        for (var from = 0; from < sites.Count; from++)
        {
            for (var to = 0; to < sites.Count; to++)
            {
                Position a = sites[from], b = sites[to];
                var nearest = new SiteOffset(to, Whole(a.X - b.X), Whole(a.Y - b.Y), Whole(a.Z - b.Z));
                foreach (var (x, y, z) in cells)
                {
                    var bond = new Bond(from, CellAlgebra.Step(nearest, new(to, x, y, z)));
                    var distance = CellAlgebra.Length(CellAlgebra.Along(cell, sites, bond));
                    if (distance <= radius && CellAlgebra.PointsOnwards(bond))
                        pairs.Add((bond, distance));
                }
            }
        }
        return [.. pairs.OrderBy(pair => pair.Distance)];

        static int Whole(double edges) => (int)Math.Round(edges);
    }

    /// <summary>The longest distance that belongs to the last shell; infinite if the pairs have too few shells.</summary>
    private static double OuterDistance(List<(Bond Bond, double Distance)> pairs, int shells)
    {
        var outer = 0.0;
        var found = 0;
        foreach (var (_, distance) in pairs)
        {
            if (distance <= outer)
                continue;
            outer = distance * Tolerance;
            found++;
            if (found == shells)
                return outer;
        }
        return double.PositiveInfinity;
    }

    private static void RefuseCoincident(List<(Bond Bond, double Distance)> pairs, double edge)
    {
        if (pairs is not [var (bond, distance), ..] || distance > Coincident * edge)
            return;
        var first = Math.Min(bond.From, bond.To.Basis);
        var second = Math.Max(bond.From, bond.To.Basis);
        throw ModelException.Of(
            $"sites {first} and {second} lie in one place once the cell repeats: leave one out, or list the bonds",
            new(TableList.Sites, second));
    }
}

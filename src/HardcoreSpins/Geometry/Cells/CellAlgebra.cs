namespace HardcoreSpins;

/// <summary>Sums and products of places, vectors and offsets, for a table that is not yet a <see cref="Geometry"/>.</summary>
internal static class CellAlgebra
{
    public static double Dot(Position a, Position b) => a.X * b.X + a.Y * b.Y + a.Z * b.Z;

    public static double Length(Position vector) => Math.Sqrt(Dot(vector, vector));

    public static Position Cross(Position a, Position b) =>
        new(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X);

    public static double Area(Position a, Position b)
    {
        var normal = Cross(a, b);
        return normal is { X: 0, Y: 0 } ? Math.Abs(normal.Z) : Length(normal);
    }

    /// <summary>A cell's three edges. Unit vectors along the remaining axes stand in for those that it lacks.</summary>
    public static (Position A, Position B, Position C) Completed(IReadOnlyList<Position> cell) =>
        (cell[0], cell.Count > 1 ? cell[1] : new(0, 1, 0), cell.Count > 2 ? cell[2] : new(0, 0, 1));

    /// <summary>Negative if the edges are left-handed.</summary>
    public static double Volume(IReadOnlyList<Position> cell)
    {
        var (a, b, c) = Completed(cell);
        return Dot(a, Cross(b, c));
    }

    /// <summary>For each edge, the vector whose product with it is 1, and with the other edges 0.</summary>
    public static Position[] Reciprocal(IReadOnlyList<Position> cell)
    {
        var (a, b, c) = Completed(cell);
        var volume = Volume(cell);
        Position[] normals = [Cross(b, c), Cross(c, a), Cross(a, b)];
        return
        [
            .. normals.Take(cell.Count).Select(normal => new Position(normal.X / volume, normal.Y / volume, normal.Z / volume)),
        ];
    }

    public static Position InSpace(IReadOnlyList<Position> cell, Position place)
    {
        var a = cell.Count > 0 ? cell[0] : default;
        var b = cell.Count > 1 ? cell[1] : default;
        var c = cell.Count > 2 ? cell[2] : default;
        return new(
            place.X * a.X + place.Y * b.X + place.Z * c.X,
            place.X * a.Y + place.Y * b.Y + place.Z * c.Y,
            place.X * a.Z + place.Y * b.Z + place.Z * c.Z);
    }

    public static Position PlaceOf(IReadOnlyList<Position> sites, SiteOffset site) =>
        new(site.X + sites[site.Basis].X, site.Y + sites[site.Basis].Y, site.Z + sites[site.Basis].Z);

    /// <summary>The vector in space from a bond's first end to its second.</summary>
    public static Position Along(IReadOnlyList<Position> cell, IReadOnlyList<Position> sites, Bond bond)
    {
        var from = sites[bond.From];
        var to = PlaceOf(sites, bond.To);
        return InSpace(cell, new(to.X - from.X, to.Y - from.Y, to.Z - from.Z));
    }

    /// <summary>The site that lies at an offset from another site's cell.</summary>
    public static SiteOffset Step(SiteOffset from, SiteOffset offset) =>
        new(offset.Basis, from.X + offset.X, from.Y + offset.Y, from.Z + offset.Z);

    /// <summary>In 64 bits, because the least integer has no opposite.</summary>
    public static int Reach(SiteOffset offset) =>
        int.CreateSaturating(Math.Max(Math.Abs((long)offset.X), Math.Max(Math.Abs((long)offset.Y), Math.Abs((long)offset.Z))));

    /// <summary>The axes along which a number is not 0.</summary>
    public static Axes AxesOf((int X, int Y, int Z) numbers) =>
        (numbers.X == 0 ? Axes.None : Axes.X) | (numbers.Y == 0 ? Axes.None : Axes.Y) | (numbers.Z == 0 ? Axes.None : Axes.Z);

    public static SiteOffset[] NeighboursOf(IEnumerable<Bond> bonds, int basis) =>
        [.. bonds.SelectMany(bond => new[] { bond.Reversed(), bond }).Where(bond => bond.From == basis).Select(bond => bond.To)];

    /// <summary>For each site of a cell, all its neighbours.</summary>
    public static SiteOffset[][] NeighboursOfEach(IEnumerable<Bond> bonds, int sites)
    {
        var bySite = bonds.SelectMany(bond => new[] { bond.Reversed(), bond }).ToLookup(bond => bond.From, bond => bond.To);
        return [.. Enumerable.Range(0, sites).Select(site => bySite[site].ToArray())];
    }

    /// <summary>Of a bond's two directions, exactly one does. Such a bond never leads to the left.</summary>
    public static bool PointsOnwards(Bond bond) =>
        (bond.To.X, bond.To.Y, bond.To.Z, bond.To.Basis).CompareTo((0, 0, 0, bond.From)) > 0;

    /// <summary>The same list however the bonds were ordered and turned.</summary>
    public static Bond[] InStandardOrder(IEnumerable<Bond> bonds) =>
    [
        .. bonds.Select(bond => PointsOnwards(bond) ? bond : bond.Reversed())
            .OrderBy(bond => (bond.From, bond.To.Basis, bond.To.X, bond.To.Y, bond.To.Z)),
    ];

    /// <summary>All cells that lie at most so far from the first along each of a lattice's axes.</summary>
    public static IEnumerable<(int X, int Y, int Z)> CellsWithin(int reach, int dimensions)
    {
        IEnumerable<int> Along(int axis) => axis < dimensions ? Enumerable.Range(-reach, 2 * reach + 1) : [0];
        return from x in Along(0) from y in Along(1) from z in Along(2) select (x, y, z);
    }
}

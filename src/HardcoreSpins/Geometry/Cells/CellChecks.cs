namespace HardcoreSpins;

/// <summary>Refuses a faulty table of a cell, and says which entry is at fault.</summary>
internal static class CellChecks
{
    // The least volume of a cell, as a share of what it would have with its edges at right angles.
    private const double Flattest = 1e-3;

    // Keeps every product of lengths far from overflow.
    private const double ShortestEdge = 1e-20, LongestEdge = 1e20;

    // A site may lie so many edges from its cell's corner, as it does in cells that are centred on the origin.
    private const double FarthestSite = 2;

    public static void CheckCell(IReadOnlyList<Position> cell, IReadOnlyList<Position> sites)
    {
        CheckEdges(cell);
        if (sites.Count is < 1 or > Geometry.MaxCellSites)
        {
            throw ModelException.Of(
                $"a cell needs 1 to {Geometry.MaxCellSites} sites, and this one has {sites.Count}", new(TableList.Sites));
        }
        foreach (var (index, site) in sites.Index())
        {
            var entry = new TableEntry(TableList.Sites, index);
            if (!FitsDimensions(site, cell.Count))
                throw ModelException.Of($"site {index} has more coordinates than the cell has edges", entry);
            var isNear = Math.Abs(site.X) <= FarthestSite && Math.Abs(site.Y) <= FarthestSite && Math.Abs(site.Z) <= FarthestSite;
            if (!isNear)
                throw ModelException.Of($"site {index} lies far outside the cell: give it in units of the edges, 0 to 1", entry);
        }
    }

    public static void CheckBonds(int dimensions, int sites, IReadOnlyList<Bond> bonds)
    {
        if (bonds.Count == 0)
            throw ModelException.Of($"the lattice has no bonds", new(TableList.Bonds));
        var neighbours = new int[sites];
        HashSet<Bond> seen = [];
        foreach (var (index, bond) in bonds.Index())
        {
            var entry = new TableEntry(TableList.Bonds, index);
            CheckEnds(dimensions, sites, bond, entry);
            if (seen.Contains(bond.Reversed()))
                throw ModelException.Of($"{Describe(bond)} is given twice, once from each end: give it once", entry);
            if (!seen.Add(bond))
                throw ModelException.Of($"{Describe(bond)} is given twice", entry);
            foreach (var site in (ReadOnlySpan<int>)[bond.From, bond.To.Basis])
            {
                neighbours[site]++;
                if (neighbours[site] > Geometry.MaxNeighbours)
                    throw ModelException.Of(
                        $"site {site} has over {Geometry.MaxNeighbours} neighbours, which is the limit", entry);
            }
        }

        var lonely = Array.IndexOf(neighbours, 0);
        if (lonely >= 0)
            throw ModelException.Of($"site {lonely} has no bond: give it one, or leave it out", new(TableList.Sites, lonely));
    }

    private static void CheckEdges(IReadOnlyList<Position> cell)
    {
        if (cell.Count is < 1 or > 3)
            throw ModelException.Of($"a cell needs one to three edges, and this one has {cell.Count}", new(TableList.Cell));
        var volumeAtRightAngles = 1.0;
        foreach (var (index, edge) in cell.Index())
        {
            var entry = new TableEntry(TableList.Cell, index);
            var length = CellAlgebra.Length(edge);
            if (!FitsDimensions(edge, cell.Count))
                throw ModelException.Of($"this edge has more coordinates than the cell has edges", entry);
            if (length is not (>= ShortestEdge and <= LongestEdge))
                throw ModelException.Of($"an edge of the cell cannot have the length {length}", entry);
            volumeAtRightAngles *= length;
        }
        if (Math.Abs(CellAlgebra.Volume(cell)) < Flattest * volumeAtRightAngles)
        {
            var span = cell.Count == 2 ? "on one line" : "in one plane";
            throw ModelException.Of($"the cell is flat: its edges lie {span}", new(TableList.Cell));
        }
    }

    private static void CheckEnds(int dimensions, int sites, Bond bond, TableEntry entry)
    {
        var to = bond.To;
        foreach (var site in (ReadOnlySpan<int>)[bond.From, to.Basis])
        {
            if (site < 0 || site >= sites)
                throw ModelException.Of($"there is no site {site}: the cell's sites count from 0 to {sites - 1}", entry);
        }
        if (to == new SiteOffset(bond.From))
            throw ModelException.Of($"this bond joins site {bond.From} to itself: say in which other cell it ends", entry);
        if (!FitsDimensions(new(to.X, to.Y, to.Z), dimensions))
            throw ModelException.Of($"{Describe(bond)} leads along an axis that the cell does not have", entry);
        if (CellAlgebra.Reach(to) > Geometry.MaxReach)
            throw ModelException.Of($"{Describe(bond)} spans over {Geometry.MaxReach} cells, which is the limit", entry);
    }

    private static bool FitsDimensions(Position place, int dimensions) =>
        (dimensions > 1 || place.Y == 0) && (dimensions > 2 || place.Z == 0);

    private static string Describe(Bond bond) =>
        FormattableString.Invariant($"the bond from site {bond.From} to site {bond.To.Basis}");
}

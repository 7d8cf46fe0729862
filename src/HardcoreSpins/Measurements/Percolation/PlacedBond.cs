namespace HardcoreSpins;

/// <summary>A bond between two numbered sites, and which of the cell's bonds it is, seen from the first of them.</summary>
internal readonly record struct PlacedBond(int Site, int Other, Bond InCell)
{
    /// <summary>The bonds of a lattice that has a cell, in the order of <see cref="SiteGraph.Bonds"/>.</summary>
    public static IEnumerable<PlacedBond> AllOf(Lattice lattice)
    {
        var map = lattice.Sites;
        var mask = lattice.Mask;
        var neighbours = CellAlgebra.NeighboursOfEach(map.Geometry.Bonds, map.Geometry.Basis.Count);
        for (var site = 0; site < lattice.Point.Sites; site++)
        {
            var (row, x) = Math.DivRem(site, map.Width);
            var basis = row % neighbours.Length;
            foreach (var offset in neighbours[basis])
            {
                var (otherX, otherRow) = map.Step(x, row, offset);
                var other = otherRow * map.Width + otherX;
                if (site < other && (mask is null || BondMask.Has(mask.Bonds(row, offset), x)))
                    yield return new(site, other, new(basis, offset));
            }
        }
    }
}

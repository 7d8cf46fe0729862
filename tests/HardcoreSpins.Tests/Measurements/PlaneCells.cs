namespace HardcoreSpins.Tests.Measurements;

/// <summary>Seeded random plane lattices whose bonds do not cross, in cells as awkward as a user may write them.</summary>
internal static class PlaneCells
{
    /// <summary>A larger cell of a named lattice with some bonds taken out, sheared and drawn askew.</summary>
    public static Geometry Random(Random random)
    {
        Geometry[] named = [.. Geometry.All.Where(geometry => geometry.Dimensions == 2)];
        while (true)
        {
            try
            {
                var large = Enlarged(named[random.Next(named.Length)], random.Next(1, 3), random.Next(1, 3));
                var kept = large.Bonds.Where(_ => random.Next(6) > 0);
                var thinned = Geometry.OfCell("random", large.CellVectors, large.Basis, [.. kept]);
                var shear = random.Next(-6, 7);
                var cell = new Redrawing(thinned, random.Next(2) == 0 ? (1, shear, 0, 1) : (0, 1, 1, shear), random).Geometry;
                if (cell.Faces.Count > 0)
                    return cell;
            }
            catch (ModelException)
            {
                // A site has lost all its bonds, or a bond is too long: draw again.
            }
        }
    }

    /// <summary>The same lattice, with so many of its cells in one.</summary>
    public static Geometry Enlarged(Geometry geometry, int columns, int rows)
    {
        SiteOffset[] sites =
        [
            .. from y in Enumerable.Range(0, rows)
               from x in Enumerable.Range(0, columns)
               from basis in Enumerable.Range(0, geometry.Basis.Count)
               select new SiteOffset(basis, x, y),
        ];
        var bonds =
            from site in sites.Index()
            from bond in geometry.Bonds.Where(bond => bond.From == site.Item.Basis)
            let x = site.Item.X + bond.To.X
            let y = site.Item.Y + bond.To.Y
            let cell = (X: (int)Math.Floor((double)x / columns), Y: (int)Math.Floor((double)y / rows))
            let basis = Array.IndexOf(sites, new(bond.To.Basis, x - cell.X * columns, y - cell.Y * rows))
            select new Bond(site.Index, new(basis, cell.X, cell.Y));
        return Geometry.OfCell(
            "enlarged",
            [geometry.InSpace(new(columns, 0)), geometry.InSpace(new(0, rows))],
            [.. sites.Select(geometry.PlaceOf).Select(place => new Position(place.X / columns, place.Y / rows))],
            [.. bonds]);
    }

    /// <summary>The first of some seeded random sizes and boundaries that suits the model.</summary>
    public static Point PointOn(Geometry geometry, Model model, Random random, bool mayBeOpen)
    {
        int[] sides = [2, 3, 4, 4, 5, 6, 8, 17, 34];
        while (true)
        {
            var open = mayBeOpen ? (Axes)random.Next(4) : Axes.None;
            var width = sides[random.Next(sides.Length)];
            var length = random.Next(2) == 0 && width < 20 ? width : random.Next(2, 9);
            try
            {
                return new(model.On(geometry.WithOpen(open)), new Torus(width, length));
            }
            catch (ModelException)
            {
                // A bond would join a site to itself, or the sublattices do not close.
            }
        }
    }
}

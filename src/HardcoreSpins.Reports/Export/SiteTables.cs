namespace HardcoreSpins.Reports;

/// <summary>A point's lattice as the tables that other programs get. Site (x, row) has the number row·W + x.</summary>
internal static class SiteTables
{
    /// <summary>Each site's Cartesian position. For a graph it has no columns.</summary>
    public static RowTable<double> Positions(Point point)
    {
        var map = new SiteMap(point);
        return new(
            point.Sites, map.Geometry.Dimensions,
            Sites(map).Select(site => InSpace(map.Geometry, map.PositionOf(site.X, site.Row))));
    }

    /// <summary>The vectors by which the lattice repeats, or along an open axis would repeat.</summary>
    public static RowTable<double> Periods(Point point)
    {
        var geometry = point.Model.Geometry;
        var cells = point.Size.Cells;
        Position[] periods = [new(cells.X, 0), new(0, cells.Y), new(0, 0, cells.Z)];
        var dimensions = geometry.Dimensions;
        return new(dimensions, dimensions, periods.Take(dimensions).Select(period => InSpace(geometry, period)));
    }

    /// <summary>The two sites of each bond that a sample has.</summary>
    public static RowTable<int> Bonds(Point point, Disorder disorder)
    {
        if (point.Model.Geometry.IsWhole)
            return BondsOfWholeLattice(point);

        // The graph is made again when the rows are read, so that an export of many samples never holds them all.
        return new(SiteGraph.Of(point, disorder).BondCount, 2, Rows());

        IEnumerable<int[]> Rows()
        {
            foreach (var (site, other) in SiteGraph.Of(point, disorder).Bonds())
                yield return [site, other];
        }
    }

    /// <summary>1 for each site that a sample has, and 0 for each that it lacks.</summary>
    public static RowTable<byte> Present(Point point, Disorder disorder)
    {
        return new(point.Sites, 1, Rows());

        IEnumerable<byte[]> Rows()
        {
            var graph = point.Model.Geometry.SiteDilution > 0 ? SiteGraph.Of(point, disorder) : null;
            for (var site = 0; site < point.Sites; site++)
                yield return graph is null || graph.IsPresent(site) ? [1] : [0];
        }
    }

    /// <summary>Every site, in the order of their numbers.</summary>
    public static IEnumerable<(int X, int Row)> Sites(SiteMap map) =>
        from row in Enumerable.Range(0, map.Rows) from x in Enumerable.Range(0, map.Width) select (x, row);

    private static RowTable<int> BondsOfWholeLattice(Point point)
    {
        var width = point.Size.Width;
        var bonds =
            from bond in new SiteMap(point).RowBonds()
            from x in Enumerable.Range(0, width)
            select new[] { bond.Row * width + x, bond.OtherRow * width + (x + bond.Shift + width) % width };
        return new((long)point.Size.Sites * point.Model.Geometry.Bonds.Count, 2, bonds);
    }

    private static double[] InSpace(Geometry geometry, Position place)
    {
        var (x, y, z) = geometry.InSpace(place);
        double[] coordinates = [x, y, z];
        return coordinates[..geometry.Dimensions];
    }
}

/// <summary>A table of numbers whose rows are made as they are read.</summary>
internal sealed record RowTable<T>(long Count, int Columns, IEnumerable<T[]> Rows);

namespace HardcoreSpins.Reports;

/// <summary>A point's lattice as the tables that other programs get. Site (x, row) has the number row·W + x.</summary>
internal static class SiteTables
{
    /// <summary>Each site's Cartesian position.</summary>
    public static RowTable<double> Positions(Point point)
    {
        var map = new SiteMap(point);
        return new(
            point.Sites, map.Geometry.Dimensions,
            Sites(map).Select(site => InSpace(map.Geometry, map.PositionOf(site.X, site.Row))));
    }

    /// <summary>The vectors by which the lattice repeats.</summary>
    public static RowTable<double> Periods(Point point)
    {
        var geometry = point.Model.Geometry;
        var size = point.Size;
        Position[] periods = [new(size.Width, 0), new(0, size.Length), new(0, 0, size.Height)];
        var dimensions = geometry.Dimensions;
        return new(dimensions, dimensions, periods.Take(dimensions).Select(period => InSpace(geometry, period)));
    }

    /// <summary>The two sites of each bond.</summary>
    public static RowTable<int> Bonds(Point point)
    {
        var width = point.Size.Width;
        var bonds =
            from bond in new SiteMap(point).RowBonds()
            from x in Enumerable.Range(0, width)
            select new[] { bond.Row * width + x, bond.OtherRow * width + (x + bond.Shift + width) % width };
        return new((long)point.Size.Sites * point.Model.Geometry.Bonds.Count, 2, bonds);
    }

    /// <summary>Every site, in the order of their numbers.</summary>
    public static IEnumerable<(int X, int Row)> Sites(SiteMap map) =>
        from row in Enumerable.Range(0, map.Rows) from x in Enumerable.Range(0, map.Width) select (x, row);

    private static double[] InSpace(Geometry geometry, Position place)
    {
        var (x, y, z) = geometry.InSpace(place);
        return geometry.Dimensions == 3 ? [x, y, z] : [x, y];
    }
}

/// <summary>A table of numbers whose rows are made as they are read.</summary>
internal sealed record RowTable<T>(long Count, int Columns, IEnumerable<T[]> Rows);

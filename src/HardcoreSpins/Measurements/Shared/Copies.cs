namespace HardcoreSpins;

/// <summary>Counts the copies of a bond or a face that a lattice without dilution has.</summary>
internal static class Copies
{
    /// <summary>There is one for each cell, less those that would reach across an open end.</summary>
    public static long Of(Point point, IReadOnlyList<SiteOffset> corners)
    {
        var (x, y, z) = Along(point, corners);
        return (long)x * y * z;
    }

    /// <summary>The copies side by side along each axis.</summary>
    public static (int X, int Y, int Z) Along(Point point, IReadOnlyList<SiteOffset> corners)
    {
        var (x, y, z) = point.Size.Cells;
        return (Fitting(Axes.X, x, site => site.X), Fitting(Axes.Y, y, site => site.Y), Fitting(Axes.Z, z, site => site.Z));

        int Fitting(Axes axis, int side, Func<SiteOffset, int> cell) =>
            point.Model.Geometry.Open.HasFlag(axis) ? Math.Max(0, side - (corners.Max(cell) - corners.Min(cell))) : side;
    }
}

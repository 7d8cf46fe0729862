namespace HardcoreSpins.Analysis;

/// <summary>The curves in long form. A table exists only where some point has its curve.</summary>
internal static class CurveTables
{
    public static IEnumerable<Table> Of(SweepResults results) => new[]
    {
        Table(results, "correlation", CurveNames.Correlation, ["r", .. ResultTables.WithErrors("G")],
            (_, at) => [(int)at.X, .. ResultTables.Cells(at.Y)]),
        Table(results, "clusters", CurveNames.ClusterSizes, ["size", "size_min", "size_max", .. ResultTables.WithErrors("probability")],
            ClusterCells),
        Table(results, "heights", CurveNames.HeightCorrelation,
            ["r", .. ResultTables.WithErrors(CurveNames.HeightCorrelation), "k", .. ResultTables.WithErrors(CurveNames.StructureFactor)],
            HeightCells),
    }.OfType<Table>();

    private static Table? Table(
        SweepResults results, string name, string curve, string[] columns, Func<PointResult, CurvePoint, object?[]> cells)
    {
        PointResult[] measured = [.. results.Points.Where(result => result.Curves.ContainsKey(curve))];
        return measured.Length == 0
            ? null
            : new Table(name, [.. ResultTables.PointColumns, .. columns], measured.SelectMany(
                result => result.Curves[curve], (result, at) => (object?[])[.. ResultTables.Cells(result.Point), .. cells(result, at)]));
    }

    private static object?[] ClusterCells(PointResult result, CurvePoint at)
    {
        var sizes = SizeClass.Holding(at.X, result.Point.Size);
        return [at.X, sizes.Smallest, sizes.Largest, .. ResultTables.Cells(at.Y)];
    }

    // The row of distance r also holds the r-th wave.
    private static object?[] HeightCells(PointResult result, CurvePoint at)
    {
        var (r, waves) = ((int)at.X, result.Curves[CurveNames.StructureFactor]);
        CurvePoint? wave = r >= 1 && r <= waves.Count ? waves[r - 1] : null;
        return [r, .. ResultTables.Cells(at.Y), wave?.X, .. ResultTables.Cells(wave?.Y)];
    }
}

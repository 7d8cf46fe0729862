namespace HardcoreSpins.Analysis;

/// <summary>The curves in long form. A table exists only where some point has its curve.</summary>
internal static class CurveTables
{
    private static readonly string[] CorrelationColumns = ["r", "G", "G_err"];
    private static readonly string[] ClusterColumns = ["size", "size_min", "size_max", "probability", "probability_err"];
    private static readonly string[] HeightColumns =
        ["r", "height_correlation", "height_correlation_err", "k", "structure_factor", "structure_factor_err"];
    private static readonly string[] GradientColumns =
        ["n", "k", .. ResultTables.WithErrors("longitudinal", "transverse", "cross", "helicity")];
    private static readonly string[] GradientCurves =
        [CurveNames.Longitudinal, CurveNames.Transverse, CurveNames.Cross, CurveNames.Helicity];

    public static IEnumerable<Table> Of(SweepResults results) => new[]
    {
        Table(results, "correlation", CurveNames.Correlation, CorrelationColumns, CorrelationCells),
        Table(results, "clusters", CurveNames.ClusterSizes, ClusterColumns, ClusterCells),
        Table(results, "heights", CurveNames.HeightCorrelation, HeightColumns, HeightCells),
        Table(results, "gradients", CurveNames.Longitudinal, GradientColumns, GradientCells),
    }.OfType<Table>();

    private static Table? Table(
        SweepResults results, string name, string curve, string[] columns, Func<PointResult, CurvePoint, object?[]> cells)
    {
        PointResult[] measured = [.. results.Points.Where(result => result.Curves.ContainsKey(curve))];
        var rows =
            from result in measured
            from at in result.Curves[curve]
            let point = result.Point
            let flags = string.Join(' ', result.FlagNames)
            select (object?[])[.. ResultTables.Cells(point), .. cells(result, at), .. ResultTables.LatticeCells(point), flags];
        return measured.Length == 0
            ? null
            : new Table(name, [.. ResultTables.PointColumns, .. columns, .. ResultTables.LatticeColumns, "flags"], rows);
    }

    private static object?[] CorrelationCells(PointResult result, CurvePoint at) => [(int)at.X, .. ResultTables.Cells(at.Y)];

    private static object?[] ClusterCells(PointResult result, CurvePoint at)
    {
        var sizes = SizeClass.Holding(at.X, result.Point.Sites);
        return [at.X, sizes.Smallest, sizes.Largest, .. ResultTables.Cells(at.Y)];
    }

    private static object?[] GradientCells(PointResult result, CurvePoint at) =>
    [
        (int)Math.Round(at.X / result.Curves[CurveNames.Longitudinal][0].X), at.X,
        .. GradientCurves.SelectMany(name =>
            ResultTables.Cells(result.Curves[name].Where(own => own.X == at.X).Select(own => (Estimate?)own.Y).FirstOrDefault())),
    ];

    // The row of distance r also holds the r-th wave.
    private static object?[] HeightCells(PointResult result, CurvePoint at)
    {
        var (r, waves) = ((int)at.X, result.Curves[CurveNames.StructureFactor]);
        CurvePoint? wave = r >= 1 && r <= waves.Count ? waves[r - 1] : null;
        return [r, .. ResultTables.Cells(at.Y), wave?.X, .. ResultTables.Cells(wave?.Y)];
    }
}

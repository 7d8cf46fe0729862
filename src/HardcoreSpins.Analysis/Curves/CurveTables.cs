namespace HardcoreSpins.Analysis;

/// <summary>The curves in long form. A table exists only where some point has its curve.</summary>
internal static class CurveTables
{
    private static readonly Layout[] Layouts =
    [
        new("correlation", CurveNames.Correlation, ["r", "G", "G_err"], CorrelationCells),
        new("clusters", CurveNames.ClusterSizes,
            ["size", "size_min", "size_max", "probability", "probability_err"], ClusterCells),
        new("heights", CurveNames.HeightCorrelation,
            ["r", "height_correlation", "height_correlation_err", "k", "structure_factor", "structure_factor_err"], HeightCells),
        new("gradients", CurveNames.Longitudinal,
            ["n", "k", .. ResultTables.WithErrors("longitudinal", "transverse", "cross", "helicity")], GradientCells),
    ];

    private static readonly string[] GradientCurves =
        [CurveNames.Longitudinal, CurveNames.Transverse, CurveNames.Cross, CurveNames.Helicity];

    public static IEnumerable<string> Names => Layouts.Select(layout => layout.Name);

    public static IEnumerable<Table> Of(SweepResults results)
    {
        foreach (var layout in Layouts)
        {
            PointResult[] measured = [.. results.Points.Where(result => result.Curves.ContainsKey(layout.Curve))];
            if (measured.Length == 0)
                continue;
            yield return new Table(
                layout.Name,
                [
                    .. ResultTables.PointColumns, .. layout.Columns, .. ResultTables.LatticeColumns, "flags",
                    .. ResultTables.DilutionColumns,
                ],
                measured.SelectMany(result => Rows(layout, result)));
        }
    }

    private static IEnumerable<object?[]> Rows(Layout layout, PointResult result)
    {
        var before = ResultTables.Cells(result.Point);
        object?[] after =
        [
            .. ResultTables.LatticeCells(result.Point), string.Join(' ', result.FlagNames),
            .. ResultTables.DilutionCells(result.Point.Model.Geometry),
        ];
        foreach (var at in result.Curves[layout.Curve])
            yield return [.. before, .. layout.Cells(result, at), .. after];
    }

    private static object?[] CorrelationCells(PointResult result, CurvePoint at) => [(int)at.X, .. ResultTables.Cells(at.Y)];

    private static object?[] ClusterCells(PointResult result, CurvePoint at)
    {
        var sizes = SizeClass.Holding(at.X, result.Point.Sites);
        return [at.X, sizes.Smallest, sizes.Largest, .. ResultTables.Cells(at.Y)];
    }

    // The row of distance r also holds the r-th wave.
    private static object?[] HeightCells(PointResult result, CurvePoint at)
    {
        var r = (int)at.X;
        var waves = result.Curves[CurveNames.StructureFactor];
        CurvePoint? wave = r >= 1 && r <= waves.Count ? waves[r - 1] : null;
        return [r, .. ResultTables.Cells(at.Y), wave?.X, .. ResultTables.Cells(wave?.Y)];
    }

    private static object?[] GradientCells(PointResult result, CurvePoint at)
    {
        var longestWave = result.Curves[CurveNames.Longitudinal][0];
        var n = (int)Math.Round(at.X / longestWave.X);
        return [n, at.X, .. GradientCurves.SelectMany(name => ResultTables.Cells(ValueAt(result.Curves[name], at.X)))];
    }

    private static Estimate? ValueAt(IReadOnlyList<CurvePoint> curve, double x) =>
        curve.Where(at => at.X == x).Select(at => (Estimate?)at.Y).FirstOrDefault();

    /// <summary>The table NAME.csv, which has a row for each point of a curve.</summary>
    /// <param name="Columns">Its own, which stand between those that name the point.</param>
    private sealed record Layout(string Name, string Curve, string[] Columns, Func<PointResult, CurvePoint, object?[]> Cells);
}

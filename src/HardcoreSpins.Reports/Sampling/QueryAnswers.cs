using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>What the Python package reads of a run, each as an <see cref="ArrayStream"/>.</summary>
internal static class QueryAnswers
{
    private static readonly string[] ParameterColumns =
    [
        .. ResultTables.PointColumns, .. ResultTables.LatticeColumns, .. ResultTables.DilutionColumns,
        .. Provenance.ScheduleColumns,
    ];

    /// <summary>The run and its points. It reads no bins, unless the run has a search.</summary>
    public static void WriteRun(Stream stream, string directory, Sweep sweep) => stream.WriteHeader(new
    {
        Directory = Path.GetFullPath(directory),
        Columns = ParameterColumns,
        Points = sweep.Points.Select(point => new
        {
            point.Point.Key,
            Title = point.Point.ToString(),
            Cells = ParametersOf(point),
            point.Point.Model.Geometry.HasDisorder,
        }),
    });

    /// <summary>The bins behind a point's results: for each replica in turn, bins × slots doubles.</summary>
    public static void WriteBins(Stream stream, RunAnalysis run, SweepPoint point)
    {
        var replicas = Enumerable.Range(0, point.Replicas);
        stream.WriteHeader(new
        {
            Slots = SlotNames.Telling(point),
            Bins = replicas.Select(replica => run.BinCount(point, replica)),
            XiFactor = XiFactor(point),
        });
        foreach (var replica in replicas)
            stream.WriteRows(run.Bins(point, replica).Select(bin => bin.Means));
    }

    /// <summary>The positions and the periods as doubles, and then the bonds as 32-bit integers.</summary>
    public static void WriteLattice(Stream stream, Point point, Disorder disorder)
    {
        var positions = SiteTables.Positions(point);
        var periods = SiteTables.Periods(point);
        var bonds = SiteTables.Bonds(point, disorder);
        stream.WriteHeader(new { Positions = ShapeOf(positions), Periods = ShapeOf(periods), Bonds = ShapeOf(bonds) });
        stream.WriteRows(positions.Rows);
        stream.WriteRows(periods.Rows);
        stream.WriteRows(bonds.Rows);
    }

    private static object?[] ParametersOf(SweepPoint point) =>
    [
        .. ResultTables.Cells(point.Point), .. ResultTables.LatticeCells(point.Point),
        .. ResultTables.DilutionCells(point.Point.Model.Geometry), .. Provenance.Cells(point),
    ];

    private static long[] ShapeOf<T>(RowTable<T> table) => [table.Count, table.Columns];

    /// <summary>
    /// ξ/L over √(χ/F − 1), or null where the lattice has no ξ/L. It is read off the analysis's own formula at χ = 2F, so that
    /// the two cannot come to differ.
    /// </summary>
    private static double? XiFactor(SweepPoint point)
    {
        var layout = BinLayout.For(point.Point, point.Schedule);
        var means = new double[layout.Length];
        means[BinLayout.Chi] = 2;
        means[BinLayout.F] = 1;
        var sample = new Sample(means, new Block(means, Offset: 0, Bins: 1, Replica: 0, Position: 0), leverage: 0);
        var xi = Array.Find(Observables.For(point.Point, layout), observable => observable.Name == Observables.XiOverL);
        var factor = xi?.Of(sample) ?? double.NaN;
        return double.IsFinite(factor) ? factor : null;
    }
}

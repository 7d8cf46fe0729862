using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>
/// The key to the <see cref="BinsExport"/> as CSV, with a row for each slot of each point. One key would not serve all points,
/// because what a numbered column holds can depend on the size.
/// </summary>
internal static class SlotsExport
{
    public static void Write(Stream stream, RunAnalysis run)
    {
        var table = new Table(
            "slots",
            [.. ResultTables.PointColumns, "slot", "slot_name", .. ResultTables.LatticeColumns, .. ResultTables.DilutionColumns],
            run.Provenance.Sweep.Points.SelectMany(Rows));
        using var writer = new StreamWriter(stream, leaveOpen: true);
        table.WriteCsv(writer);
    }

    private static IEnumerable<object?[]> Rows(SweepPoint point)
    {
        var geometry = point.Point.Model.Geometry;
        object?[] lattice = [.. ResultTables.LatticeCells(point.Point), .. ResultTables.DilutionCells(geometry)];
        foreach (var (numbered, telling) in SlotNames.Numbered(point).Zip(SlotNames.Telling(point)))
            yield return [.. ResultTables.Cells(point.Point), numbered, telling, .. lattice];
    }
}

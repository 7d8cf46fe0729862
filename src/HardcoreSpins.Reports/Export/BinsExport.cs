using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>
/// Raw bins as plain CSV, a row a bin. Comment lines would trip CSV readers, so each row carries its own settings.
/// </summary>
internal static class BinsExport
{
    private static readonly char[] Digits = [.. "0123456789"];

    public static void Write(Stream stream, RunAnalysis run)
    {
        var provenance = run.Provenance;
        var slots = SlotColumns(provenance.Sweep.Points);
        var table = new Table(
            "bins",
            [
                .. ResultTables.PointColumns, "replica", "bin", .. slots, .. Provenance.ScheduleColumns,
                .. provenance.Facts.Select(fact => fact.Name), .. ResultTables.LatticeColumns, provenance.History.Name, "flags",
                .. ResultTables.DilutionColumns, "sample",
            ],
            provenance.Sweep.Points.SelectMany(point => Rows(run, point, slots)));
        using var writer = new StreamWriter(stream, leaveOpen: true);
        table.WriteCsv(writer);
    }

    /// <summary>Every slot that some point has. Those of one measurement stay together, even if a later point has more.</summary>
    private static string[] SlotColumns(IEnumerable<SweepPoint> points) =>
        [.. points.SelectMany(SlotNames.Numbered).Distinct().GroupBy(name => name.TrimEnd(Digits)).SelectMany(alike => alike)];

    private static IEnumerable<object?[]> Rows(RunAnalysis run, SweepPoint point, string[] slotColumns)
    {
        // For each column, its slot in this point's bins; null if they lack it.
        var ownSlots = SlotNames.Numbered(point).Index().ToDictionary(slot => slot.Item, slot => (int?)slot.Index);
        var slots = Array.ConvertAll(slotColumns, name => ownSlots.GetValueOrDefault(name));

        var geometry = point.Point.Model.Geometry;
        var before = ResultTables.Cells(point.Point);
        object?[] after =
        [
            .. Provenance.Cells(point), .. run.Provenance.Facts.Select(fact => fact.Value),
            .. ResultTables.LatticeCells(point.Point), run.Provenance.History.Value, run.FlagsOf(point),
            .. ResultTables.DilutionCells(geometry),
        ];
        for (var replica = 0; replica < point.Replicas; replica++)
        {
            foreach (var bin in run.Bins(point, replica))
            {
                var means = slots.Select(slot => slot is null ? null : (object)bin.Means[slot.Value]);
                yield return [.. before, replica, bin.Index, .. means, .. after, geometry.HasDisorder ? replica : null];
            }
        }
    }
}

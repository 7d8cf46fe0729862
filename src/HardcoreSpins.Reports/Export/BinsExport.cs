using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>
/// Raw bins as plain CSV, a row a bin. Comment lines would trip CSV readers, so each row carries its own settings.
/// </summary>
internal static class BinsExport
{
    public static void Write(Stream stream, RunAnalysis run)
    {
        var (points, facts) = (run.Provenance.Sweep.Points, run.Provenance.Facts);
        string[] slots =
            [.. points.SelectMany(SlotNames).Distinct().GroupBy(name => name.TrimEnd(Digits)).SelectMany(kind => kind)];
        var table = new Table(
            "bins",
            [
                .. ResultTables.PointColumns, "replica", "bin", .. slots, .. Provenance.ScheduleColumns,
                .. facts.Select(fact => fact.Name), .. ResultTables.LatticeColumns, run.Provenance.History.Name, "flags",
            ],
            points.SelectMany(Rows));
        using var writer = new StreamWriter(stream, leaveOpen: true);
        table.WriteCsv(writer);

        IEnumerable<object?[]> Rows(SweepPoint point)
        {
            var own = SlotNames(point).Index().ToDictionary(slot => slot.Item, slot => slot.Index);
            int[] places = [.. slots.Select(name => own.GetValueOrDefault(name, -1))];
            object?[] before = ResultTables.Cells(point.Point);
            object?[] after =
            [
                .. Provenance.Cells(point), .. facts.Select(fact => fact.Value), .. ResultTables.LatticeCells(point.Point),
                run.Provenance.History.Value, run.FlagsOf(point),
            ];
            return
                from replica in Enumerable.Range(0, point.Replicas)
                from bin in run.Bins(point, replica)
                let means = places.Select(place => place < 0 ? null : (object)bin.Means[place])
                select (object?[])[.. before, replica, bin.Index, .. means, .. after];
        }
    }

    private static char[] Digits { get; } = [.. "0123456789"];

    /// <summary>
    /// The standard slots by name, and those of an optional measurement by its name and their number, as in bonds_0.
    /// </summary>
    public static string[] SlotNames(SweepPoint point)
    {
        var layout = BinLayout.For(point.Point, point.Schedule);
        var names = new string[layout.Length];
        BinLayout.StandardNames.ToArray().CopyTo(names, 0);
        foreach (var measure in Enum.GetValues<Measure>())
        {
            var slots = names.AsSpan(layout[measure]);
            for (var i = 0; i < slots.Length; i++)
                slots[i] = $"{Provenance.Lower(measure)}_{i}";
        }
        var frustration = names.AsSpan(layout.Frustration);
        FrustrationSlots.Names.AsSpan(0, frustration.Length).CopyTo(frustration);
        if (layout.StartFellBack is { } last)
            names[last] = "ideal_start";
        return names;
    }
}

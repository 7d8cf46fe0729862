using System.Globalization;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;
using PureHDF;

namespace HardcoreSpins.Reports;

/// <summary>A group for each table with a dataset for each column, and every chain's bins under /bins.</summary>
internal static class Hdf5Export
{
    public static void Write(Stream stream, RunAnalysis run)
    {
        var provenance = run.Provenance;
        var file = new Hdf5File(provenance);
        file.Root.Attributes["fit_settings"] = provenance.FitSettings;
        foreach (var table in ResultTables.Of(run.Results).Append(provenance.Schedules))
            file.Root[table.Name] = Columns(table);

        H5Group bins = [], slotNames = [];
        foreach (var point in provenance.Sweep.Points)
        {
            var name = Provenance.NameOf(point.Point);
            bins[name] = Bins(file, run, point);

            // These are not beside the bins, where a script may take every dataset but "slots" for a replica.
            slotNames[name] = SlotNames.Telling(point);
        }
        file.Root["bins"] = bins;
        file.Root["slot_names"] = slotNames;
        file.Write(stream);
    }

    private static H5Group Bins(Hdf5File file, RunAnalysis run, SweepPoint point)
    {
        var slots = SlotNames.Numbered(point);
        var group = new H5Group { ["slots"] = slots };
        PointAttributes.AddTo(group, point);
        foreach (var replica in Enumerable.Range(0, point.Replicas))
        {
            var count = run.BinCount(point, replica);
            if (count == 0)
                continue;
            var means = () => run.Bins(point, replica).Select(bin => bin.Means);
            group[$"replica_{replica}"] = file.Rows([count, slots.Length], means);
        }
        return group;
    }

    private static H5Group Columns(Table table)
    {
        var rows = table.Rows.ToArray();
        var group = new H5Group { Attributes = { ["columns"] = table.Columns.ToArray() } };
        foreach (var (index, name) in table.Columns.Index())
            group[name] = Column([.. rows.Select(row => row[index])]);
        return group;
    }

    // HDF5 has no empty cell. A column that has any is made of doubles, with NaN there.
    private static Array Column(object?[] cells)
    {
        if (cells.Any(cell => cell is string))
            return Array.ConvertAll(cells, cell => (string?)cell ?? "");
        return cells.All(cell => cell is int or long)
            ? Array.ConvertAll(cells, cell => Convert.ToInt64(cell, CultureInfo.InvariantCulture))
            : Array.ConvertAll(cells, cell => cell is null ? double.NaN : Convert.ToDouble(cell, CultureInfo.InvariantCulture));
    }
}

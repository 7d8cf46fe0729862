using System.Globalization;
using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;
using PureHDF;
using PureHDF.Selections;

namespace HardcoreSpins.Reports;

/// <summary>A group for each table with a dataset for each column, and every chain's bins under /bins.</summary>
internal static class Hdf5Export
{
    // Below the size from which .NET keeps an array until its rare full collections.
    private const int NumbersAtATime = 8192;

    public static void Write(Stream stream, RunAnalysis run)
    {
        var (provenance, sweep) = (run.Provenance, run.Provenance.Sweep);
        var file = new H5File { ["sweep_file"] = Text(sweep.Source.Text) };
        foreach (var (name, value) in provenance.Facts.Append(provenance.History))
            file.Attributes[name] = value is string text ? Text(text) : value;
        file.Attributes["overrides"] = Text(string.Join('\n', sweep.Source.Overrides));
        file.Attributes["fit_settings"] = provenance.FitSettings;
        foreach (var table in ResultTables.Of(run.Results).Append(provenance.Schedules))
            file[table.Name] = Columns(table);

        H5Group bins = [];
        List<(H5Dataset<double[]> Dataset, SweepPoint Point, int Replica)> chains = [];
        foreach (var point in sweep.Points)
        {
            var slots = BinsExport.SlotNames(point);
            var group = new H5Group { ["slots"] = slots };
            for (var replica = 0; replica < point.Replicas; replica++)
            {
                if (run.BinCount(point, replica) is > 0 and var count)
                {
                    chains.Add((new H5Dataset<double[]>(fileDims: [(ulong)count, (ulong)slots.Length]), point, replica));
                    group[$"replica_{replica}"] = chains[^1].Dataset;
                }
            }
            bins[Provenance.NameOf(point.Point)] = group;
        }
        file["bins"] = bins;

        // The bins follow a few at a time, so not even one chain need fit in memory.
        using var writer = file.BeginWrite(stream, new H5WriteOptions(PreferCompactDatasetLayout: false));
        foreach (var (dataset, point, replica) in chains)
            WriteBins(writer, dataset, run.Bins(point, replica), BinLayout.For(point.Point, point.Schedule).Length);
    }

    private static void WriteBins(H5NativeWriter writer, H5Dataset<double[]> dataset, IEnumerable<Bin> bins, int slots)
    {
        var first = 0UL;
        foreach (var some in bins.Chunk(Math.Max(1, NumbersAtATime / slots)))
        {
            var rows = new HyperslabSelection(rank: 2, starts: [first, 0], blocks: [(ulong)some.Length, (ulong)slots]);
            writer.Write(dataset, [.. some.SelectMany(bin => bin.Means)], fileSelection: rows);
            first += (ulong)some.Length;
        }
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

    // A zero character would end the text for every reader.
    private static string Text(string text) => text.Replace('\0', '\uFFFD');
}

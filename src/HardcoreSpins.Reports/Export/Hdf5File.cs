using PureHDF;
using PureHDF.Selections;

namespace HardcoreSpins.Reports;

/// <summary>An HDF5 file that records its run, and whose large datasets are written a few rows at a time.</summary>
internal sealed class Hdf5File
{
    // Below the size from which .NET keeps an array until its rare full collections.
    private const int NumbersAtATime = 8192;

    private readonly List<Action<H5NativeWriter>> _deferredWrites = [];

    public Hdf5File(Provenance provenance)
    {
        var source = provenance.Sweep.Source;
        Root = new H5File { ["sweep_file"] = Text(source.Text) };
        foreach (var (name, value) in provenance.Facts.Append(provenance.History))
            Root.Attributes[name] = value is string text ? Text(text) : value;
        Root.Attributes["overrides"] = Text(string.Join('\n', source.Overrides));
    }

    public H5File Root { get; }

    /// <summary>A dataset to put in a group. Its rows are asked for only when their turn comes to be written.</summary>
    /// <param name="shape">The number of rows, and of columns unless it has one dimension.</param>
    public H5Dataset<T[]> Rows<T>(long[] shape, Func<IEnumerable<T[]>> rows)
    {
        var dimensions = Array.ConvertAll(shape, extent => (ulong)extent);
        var dataset = new H5Dataset<T[]>(fileDims: dimensions);
        var columns = shape.Length == 1 ? 1 : (int)shape[1];
        var rowsAtATime = Math.Max(1, NumbersAtATime / columns);
        _deferredWrites.Add(writer =>
        {
            var starts = new ulong[shape.Length];
            foreach (var batch in rows().Chunk(rowsAtATime))
            {
                var place = new HyperslabSelection(shape.Length, [.. starts], blocks: [(ulong)batch.Length, .. dimensions[1..]]);
                writer.Write(dataset, [.. batch.SelectMany(row => row)], fileSelection: place);
                starts[0] += (ulong)batch.Length;
            }
        });
        return dataset;
    }

    /// <summary>Has the caller fill datasets of its own, after those that were made before.</summary>
    public void Defer(Action<H5NativeWriter> write) => _deferredWrites.Add(write);

    /// <param name="stream">One that can seek and be read.</param>
    public void Write(Stream stream)
    {
        var gathered = new GatheringStream(stream);
        using (var writer = Root.BeginWrite(gathered, new H5WriteOptions(PreferCompactDatasetLayout: false)))
        {
            foreach (var write in _deferredWrites)
                write(writer);
        }
        gathered.Flush();
        Hdf5FillValues.Mend(stream);
    }

    // A zero character would end the text for every reader.
    private static string Text(string text) => text.Replace('\0', '\uFFFD');
}

using PureHDF;
using PureHDF.Selections;

namespace HardcoreSpins.Reports;

/// <summary>Configurations as HDF5, in the <see cref="SpinsLayout"/>. One of them is in memory at a time.</summary>
internal sealed class SampleFile
{
    /// <summary>
    /// With more groups than this a file is slow to read. PureHDF lists a group's members without an index, so the time to open
    /// them all grows as the square of their number.
    /// </summary>
    public const int ManyGroups = 10_000;

    /// <summary>Each group takes about 2.5 kB of memory until the file is written.</summary>
    public const int MostGroups = 200_000;

    private readonly Hdf5File _file;
    private readonly SpinsLayout _layout;
    private readonly SampleRequest _request;
    private readonly H5Group _point;

    // The configurations that have got a group of their own so far.
    private int _groups;

    private SampleFile(RunAnalysis run, SampleRequest request)
    {
        _file = new Hdf5File(run.Provenance);
        _layout = new SpinsLayout(_file, run.Provenance.Sweep.Seed);
        _request = request;
        _point = _layout.PointGroup(request.Point, run.FlagsOf(request.Point));
        _point.Attributes["count"] = request.Count;
        _point.Attributes["every"] = request.Every;
        _point.Attributes["sample_seed"] = request.Seed;
        _file.Root["spins"] = new H5Group { [Provenance.NameOf(request.Point.Point)] = _point };
    }

    /// <param name="stream">One that can seek and be read.</param>
    /// <param name="isStacked">Whether a chain's configurations share one group, in which they are the first axis.</param>
    public static void Write(Stream stream, RunAnalysis run, SampleRequest request, SampleChain[] chains, bool isStacked)
    {
        var file = new SampleFile(run, request);
        foreach (var chain in chains)
        {
            if (isStacked)
                file.AddStack(chain);
            else
                file.AddGroups(chain);
        }
        file._file.Write(stream);
    }

    private void AddGroups(SampleChain chain)
    {
        var datasets = new Datasets[chain.Count];
        for (var index = 0; index < datasets.Length; index++)
        {
            datasets[index] = AddGroup(_groups, chain, chain.StepsAt(index), firstAxis: []);
            _groups++;
        }
        Fill(chain, (writer, index, reader) =>
        {
            writer.Write(datasets[index].Vectors, reader.ReadVectors());
            if (datasets[index].States is { } states)
                writer.Write(states, reader.ReadStates());
        });
    }

    private void AddStack(SampleChain chain)
    {
        var stack = AddGroup(chain.Replica, chain, chain.StepsAt(0), firstAxis: [(ulong)chain.Count]);
        var point = _request.Point.Point;
        var sites = (ulong)point.Sites;
        Fill(chain, (writer, index, reader) =>
        {
            var place = new HyperslabSelection(3, [(ulong)index, 0, 0], blocks: [1, sites, (ulong)point.Model.Components]);
            writer.Write(stack.Vectors, reader.ReadVectors(), fileSelection: place);
            if (stack.States is { } states)
            {
                var row = new HyperslabSelection(2, [(ulong)index, 0], blocks: [1, sites]);
                writer.Write(states, reader.ReadStates(), fileSelection: row);
            }
        });
    }

    private Datasets AddGroup(int number, SampleChain chain, long steps, ulong[] firstAxis)
    {
        var point = _request.Point.Point;
        var sites = (ulong)point.Sites;
        var datasets = new Datasets(
            new(fileDims: [.. firstAxis, sites, (ulong)point.Model.Components]),
            point.Model.IsClock ? new(fileDims: [.. firstAxis, sites]) : null);

        var group = _layout.ReplicaGroup(_request.Point, chain.Replica, steps);
        group.Attributes["replica"] = chain.Replica;
        group.Attributes["origin"] = chain.Origin;
        group["vectors"] = datasets.Vectors;
        if (datasets.States is not null)
            group["states"] = datasets.States;
        _point[$"replica_{number}"] = group;
        return datasets;
    }

    /// <summary>Runs a chain when its turn comes to be written, and hands on each configuration with its index.</summary>
    private void Fill(SampleChain chain, Action<H5NativeWriter, long, SpinReader> write) => _file.Defer(writer =>
    {
        SpinReader? reader = null;
        var index = 0L;
        foreach (var lattice in chain.Configurations())
        {
            reader ??= new(lattice);
            write(writer, index, reader);
            index++;
        }
    });

    /// <param name="States">Only clock spins have them.</param>
    private sealed record Datasets(H5Dataset<double[]> Vectors, H5Dataset<int[]>? States);
}

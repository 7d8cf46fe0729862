using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;
using PureHDF;

namespace HardcoreSpins.Reports;

/// <summary>
/// Each chain's last configuration as HDF5, with the positions and bonds of its sites. Site (x, row) has the number row·W + x.
/// One lattice is in memory at a time.
/// </summary>
internal sealed class SpinsExport
{
    private readonly Hdf5File _file;
    private readonly RunStore _store;

    // Points of one lattice and size share these datasets, which HDF5 stores once.
    private readonly Dictionary<(Geometry, Torus), Dictionary<string, object>> _graphs = [];

    private SpinsExport(Hdf5File file, RunStore store)
    {
        _file = file;
        _store = store;
    }

    /// <param name="store">A snapshot, in which no checkpoint is replaced meanwhile.</param>
    public static void Write(Stream stream, RunAnalysis run, RunStore store)
    {
        var file = new Hdf5File(run.Provenance);
        var export = new SpinsExport(file, store);
        H5Group spins = [];
        foreach (var point in run.Provenance.Sweep.Points)
            spins[Provenance.NameOf(point.Point)] = export.Group(point, run.FlagsOf(point));
        file.Root["spins"] = spins;
        file.Write(stream);
    }

    /// <summary>How many of the sweep's chains have no checkpoint, and so no configuration to export.</summary>
    public static int Missing(RunAnalysis run, RunStore store) => run.Provenance.Sweep.Points.Sum(
        point => Enumerable.Range(0, point.Replicas).Count(replica => store.Chains[point.ChainOf(replica)].Checkpoint is null));

    private H5Group Group(SweepPoint point, string flags)
    {
        var group = new H5Group { Attributes = { ["flags"] = flags } };
        var columns = ResultTables.PointColumns.Concat(ResultTables.LatticeColumns).Concat(Provenance.ScheduleColumns)
            .Zip([.. ResultTables.Cells(point.Point), .. ResultTables.LatticeCells(point.Point), .. Provenance.Cells(point)]);
        foreach (var (name, cell) in columns.Where(column => column.Second is not null))
            group.Attributes[name] = cell!;

        var shape = (point.Point.Model.Geometry, point.Point.Size);
        if (!_graphs.ContainsKey(shape))
            _graphs[shape] = Graph(point.Point);
        foreach (var (name, dataset) in _graphs[shape])
            group[name] = dataset;
        for (var replica = 0; replica < point.Replicas; replica++)
        {
            if (_store.Chains[point.ChainOf(replica)].Checkpoint is { } mark)
                group[$"replica_{replica}"] = Configuration(point, replica, mark.Steps);
        }
        return group;
    }

    private H5Group Configuration(SweepPoint point, int replica, long steps)
    {
        var model = point.Point.Model;
        var sites = point.Point.Sites;
        var group = new H5Group
        {
            Attributes = { ["steps"] = steps, ["thermalized"] = steps >= point.Schedule.Thermalization ? 1 : 0 },
            ["vectors"] = _file.Rows([sites, model.Components], () => OfEachSite((lattice, x, row) => lattice.Spin(x, row))),
        };
        if (model.N is { } n)
        {
            group["states"] =
                _file.Rows([sites], () => OfEachSite<int>((lattice, x, row) => [(int)Math.Round(n * lattice.Direction(x, row))]));
        }
        return group;

        IEnumerable<T[]> OfEachSite<T>(Func<Lattice, int, int, T[]> read)
        {
            var lattice = _store.LoadChain(point, replica)!.Lattice;
            return Sites(lattice.Sites).Select(site => read(lattice, site.X, site.Row));
        }
    }

    private Dictionary<string, object> Graph(Point point)
    {
        var map = new SiteMap(point);
        var geometry = point.Model.Geometry;
        var size = point.Size;
        var width = size.Width;
        var dimensions = geometry.Dimensions;
        Position[] periods = [new(width, 0), new(0, size.Length), new(0, 0, size.Height)];
        var bonds =
            from bond in map.RowBonds()
            from x in Enumerable.Range(0, width)
            select new[] { bond.Row * width + x, bond.OtherRow * width + (x + bond.Shift + width) % width };
        return new()
        {
            ["positions"] = _file.Rows(
                [point.Sites, dimensions], () => Sites(map).Select(site => InSpace(map.PositionOf(site.X, site.Row)))),
            ["bonds"] = _file.Rows([(long)size.Sites * geometry.Bonds.Count, 2], () => bonds),
            ["periods"] = _file.Rows([dimensions, dimensions], () => periods.Take(dimensions).Select(InSpace)),
        };

        double[] InSpace(Position place)
        {
            var (x, y, z) = geometry.InSpace(place);
            return dimensions == 3 ? [x, y, z] : [x, y];
        }
    }

    private static IEnumerable<(int X, int Row)> Sites(SiteMap map) =>
        from row in Enumerable.Range(0, map.Rows) from x in Enumerable.Range(0, map.Width) select (x, row);
}

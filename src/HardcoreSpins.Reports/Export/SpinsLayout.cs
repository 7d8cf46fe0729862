using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;
using PureHDF;

namespace HardcoreSpins.Reports;

/// <summary>The groups of a file of configurations, which the spins export and <c>sample</c> both write.</summary>
internal sealed class SpinsLayout(Hdf5File file)
{
    // Points of one lattice and size share these datasets, which HDF5 stores once.
    private readonly Dictionary<(Geometry, Torus), Dictionary<string, object>> _graphs = [];

    /// <summary>A point's group, with its attributes and its lattice, and no configuration yet.</summary>
    public H5Group PointGroup(SweepPoint point, string flags)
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
        return group;
    }

    /// <summary>The group of one configuration, with all but its spins.</summary>
    /// <param name="steps">The steps that its chain had made.</param>
    public static H5Group ReplicaGroup(SweepPoint point, long steps) => new()
    {
        Attributes = { ["steps"] = steps, ["thermalized"] = steps >= point.Schedule.Thermalization ? 1 : 0 },
    };

    private Dictionary<string, object> Graph(Point point) => new()
    {
        ["positions"] = Dataset(SiteTables.Positions(point)),
        ["bonds"] = Dataset(SiteTables.Bonds(point)),
        ["periods"] = Dataset(SiteTables.Periods(point)),
    };

    private H5Dataset<T[]> Dataset<T>(RowTable<T> table) => file.Rows([table.Count, table.Columns], () => table.Rows);
}

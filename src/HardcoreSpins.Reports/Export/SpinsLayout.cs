using HardcoreSpins.Sweeps;
using PureHDF;

namespace HardcoreSpins.Reports;

/// <summary>
/// The groups of a file of configurations, which the spins export and <c>sample</c> both write. What all replicas share lies in
/// their point's group, and what differs between samples of disorder in each replica's.
/// </summary>
/// <param name="seed">The run's, which draws the samples.</param>
internal sealed class SpinsLayout(Hdf5File file, long seed)
{
    // Points of one lattice and size share these datasets, which HDF5 stores once.
    private readonly Dictionary<(Geometry, Torus), Dictionary<string, object>> _lattices = [];
    private readonly Dictionary<(Geometry, Torus, int Replica), Dictionary<string, object>> _samples = [];

    /// <summary>A point's group, with its attributes and its lattice, and no configuration yet.</summary>
    public H5Group PointGroup(SweepPoint point, string flags)
    {
        var group = new H5Group { Attributes = { ["flags"] = flags } };
        PointAttributes.AddTo(group, point);

        var lattice = (point.Point.Model.Geometry, point.Point.Size);
        if (!_lattices.ContainsKey(lattice))
            _lattices[lattice] = SharedByReplicas(point.Point);
        foreach (var (name, dataset) in _lattices[lattice])
            group[name] = dataset;
        return group;
    }

    /// <summary>The group of one configuration, with all but its spins.</summary>
    /// <param name="steps">The steps that its chain had made.</param>
    public H5Group ReplicaGroup(SweepPoint point, int replica, long steps)
    {
        var group = new H5Group
        {
            Attributes = { ["steps"] = steps, ["thermalized"] = steps >= point.Schedule.Thermalization ? 1 : 0 },
        };
        if (!point.Point.Model.Geometry.HasDisorder)
            return group;

        var sample = (point.Point.Model.Geometry, point.Point.Size, replica);
        if (!_samples.ContainsKey(sample))
            _samples[sample] = OfSample(point.Point, new Disorder(seed, replica));
        foreach (var (name, dataset) in _samples[sample])
            group[name] = dataset;
        return group;
    }

    private Dictionary<string, object> SharedByReplicas(Point point)
    {
        var geometry = point.Model.Geometry;
        Dictionary<string, object> datasets = [];
        if (!geometry.IsGraph)
            datasets["positions"] = Dataset(SiteTables.Positions(point));
        if (!geometry.HasDisorder)
            datasets["bonds"] = Dataset(SiteTables.Bonds(point, new Disorder(seed)));
        if (!geometry.IsGraph)
            datasets["periods"] = Dataset(SiteTables.Periods(point));
        return datasets;
    }

    private Dictionary<string, object> OfSample(Point point, Disorder disorder) => new()
    {
        ["bonds"] = Dataset(SiteTables.Bonds(point, disorder)),
        ["present"] = file.Rows([point.Sites], () => SiteTables.Present(point, disorder).Rows),
    };

    private H5Dataset<T[]> Dataset<T>(RowTable<T> table) => file.Rows([table.Count, table.Columns], () => table.Rows);
}

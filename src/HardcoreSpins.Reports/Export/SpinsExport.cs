using HardcoreSpins.Sweeps;
using PureHDF;

namespace HardcoreSpins.Reports;

/// <summary>
/// Each chain's last configuration as HDF5, with the positions and bonds of its sites. One lattice is in memory at a time.
/// </summary>
internal sealed class SpinsExport
{
    /// <summary>The state of a clock spin whose site is missing. Its vector is 0, so that it adds nothing to a sum.</summary>
    public const int MissingState = -1;

    private readonly Hdf5File _file;
    private readonly RunStore _store;
    private readonly SpinsLayout _layout;

    private SpinsExport(Hdf5File file, RunStore store)
    {
        _file = file;
        _store = store;
        _layout = new(file, store.Sweep.Seed);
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
        var group = _layout.PointGroup(point, flags);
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
        var group = _layout.ReplicaGroup(point, replica, steps);
        group["vectors"] = _file.Rows(
            [sites, model.Components],
            () => OfEachSite((lattice, x, row) => lattice.Spin(x, row), missing: new double[model.Components]));
        if (model.N is { } n)
        {
            group["states"] = _file.Rows(
                [sites],
                () => OfEachSite<int>((lattice, x, row) => [(int)Math.Round(n * lattice.Direction(x, row))], [MissingState]));
        }
        return group;

        IEnumerable<T[]> OfEachSite<T>(Func<Lattice, int, int, T[]> read, T[] missing)
        {
            var lattice = _store.LoadChain(point, replica)!.Lattice;
            var lacksSites = model.Geometry.SiteDilution > 0;
            return SiteTables.Sites(lattice.Sites).Select(
                (site, number) => lacksSites && !lattice.Graph.IsPresent(number) ? missing : read(lattice, site.X, site.Row));
        }
    }
}

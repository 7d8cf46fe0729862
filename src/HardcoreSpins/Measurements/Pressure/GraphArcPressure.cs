using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The pressure of XY spins from their <see cref="Arcs"/>, site by site, on any lattice or graph.</summary>
internal sealed class GraphArcPressure(Lattice sample) : PressureEstimator
{
    private readonly SiteGraph _graph = sample.Graph;
    private readonly uint[] _spins = new uint[sample.Point.Sites];
    private readonly uint[] _depths = new uint[sample.Graph.MostNeighbours];

    public static new MeasurementCost CostOf(Point point) => new(
        NanosecondsPerSite: 4 + 3 * point.Model.Geometry.MeanNeighbours,
        BytesPerSite: sizeof(uint) + GraphBytesPerSite(point));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Estimate(Lattice lattice)
    {
        var map = lattice.Sites;
        for (var row = 0; row < map.Rows; row++)
            lattice.ReadRow(row, _spins.AsSpan(row * map.Width, map.Width));

        var arcs = new Arcs(lattice.Ring);
        var reach = RingConstraint.Reach(lattice.Ring);
        var total = 0.0;
        for (var site = 0; site < _spins.Length; site++)
        {
            var neighbours = _graph.NeighboursOf(site);
            if (neighbours.IsEmpty)
                continue;

            // The ring of XY spins overflows by itself.
            var edge = _spins[site] + reach;
            var depths = _depths.AsSpan(0, neighbours.Length);
            for (var i = 0; i < depths.Length; i++)
                depths[i] = edge - _spins[neighbours[i]];
            total += arcs.CountOverLength(depths);
        }
        return total * arcs.PointsPerRadian / _spins.Length;
    }
}

namespace HardcoreSpins;

/// <summary>What a chain needs to know of one optional measurement.</summary>
/// <param name="Slots">How many numbers it adds to a bin.</param>
internal sealed record OptionalMeasurement(Measure Flag, Func<Point, int> Slots, Func<Point, IMeasurement> Create)
{
    // The order is the order of the slots in a stored bin.
    private static readonly OptionalMeasurement[] All =
    [
        new(Measure.Correlation, point => ColumnSample.Distances(point.Size), point => new CorrelationMeasurement(point)),
        new(Measure.Clusters, point => new SizeClasses(point.Sites).Count, point => new ClusterSizeMeasurement(point)),
        new(Measure.Bonds, _ => BondMeasurement.Slots, point => new BondMeasurement(point)),
        new(Measure.Heights, HeightMeasurement.Slots, point => new HeightMeasurement(point)),
        new(Measure.Vortices, VortexMeasurement.Slots, point => new VortexMeasurement(point)),
        new(Measure.Gradients, GradientMeasurement.Slots, point => new GradientMeasurement(point, LatticeFactory.Best)),
        new(Measure.Percolation, PercolationMeasurement.Slots, point => new PercolationMeasurement(point)),
    ];

    public static IEnumerable<OptionalMeasurement> In(Measure measure) => All.Where(one => measure.HasFlag(one.Flag));
}

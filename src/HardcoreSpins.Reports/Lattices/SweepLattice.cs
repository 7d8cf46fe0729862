using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>One of a sweep's lattices, with the points that run on it.</summary>
/// <param name="Points">None for a named lattice that is described by itself. Any other always has some.</param>
internal sealed record SweepLattice(Geometry Geometry, IReadOnlyList<SweepPoint> Points, long Seed = 0)
{
    /// <summary>A point of each size, from the fewest sites to the most.</summary>
    public IReadOnlyList<Point> Sizes =>
        [.. Points.Select(point => point.Point).DistinctBy(point => point.Size).OrderBy(point => point.Sites)];

    /// <summary>The sample of replica 0, which stands for all in pictures and descriptions.</summary>
    public Disorder FirstSample => new(Seed);

    /// <summary>In the order of the tables.</summary>
    public static IReadOnlyList<SweepLattice> Of(Sweep sweep) =>
    [
        .. sweep.Points.GroupBy(point => point.Point.Model.Geometry)
            .Select(points => new SweepLattice(points.Key, [.. points], sweep.Seed)),
    ];
}

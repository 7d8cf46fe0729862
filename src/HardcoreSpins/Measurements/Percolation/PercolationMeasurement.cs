namespace HardcoreSpins;

/// <summary>Decides every bond for one random mirror, and surveys all the clusters that a move about it could reflect.</summary>
internal sealed class PercolationMeasurement(Point point) : IMeasurement
{
    public const int LargestCluster = 0;

    /// <summary>Σ|C|² over the clusters C, divided by the sites that are there: a move begins at one of those.</summary>
    public const int ClusterMoment = 1;

    /// <summary>Whether clusters wind round any side of the torus, and round every one.</summary>
    public const int WrapEither = 2, WrapBoth = 3;

    /// <summary>Only in the plane, and where no bonds cross.</summary>
    public const int LargestHull = 4;

    private readonly ClusterCensus _census = new(point.Sites);
    private readonly bool _hasHulls = ListHullWalker.Suits(point.Model.Geometry);

    // It is made in the first step, because only the lattice knows its sample of disorder.
    private IBondSurvey? _bonds;

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "percolation",
        Slots = (point, _) => [.. SlotNames(point).Select(SlotGroup.Single)],
        Columns =
        [
            ResultColumn.MeanOf("largest_cluster", LargestCluster) with { Rarity = Rarity.Mirrors },
            ResultColumn.MeanOf("cluster_moment", ClusterMoment) with { Rarity = Rarity.Mirrors },
            MeanWhere(HasPeriodicSide, "wrap_either", WrapEither) with { Heading = "Wraps some side", Rarity = Rarity.Outcomes },
            MeanWhere(IsTorus, "wrap_both", WrapBoth) with { Heading = "Wraps every side", Rarity = Rarity.Outcomes },
            MeanWhere(ListHullWalker.Suits, "largest_hull", LargestHull) with { Rarity = Rarity.Mirrors },
        ],
        Cost = (point, _) => Cost(point.Model.Geometry),
        Create = (point, _) => new PercolationMeasurement(point),
    };

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        _bonds ??= point.Model.Geometry.IsTuned ? new RowSurvey(point) : new ListSurvey(lattice, _hasHulls);
        _bonds.Decide(lattice, ref random);
        Survey(_bonds, sums);
    }

    /// <summary>Adds what the bonds give as they stand.</summary>
    public void Survey(IBondSurvey bonds, Span<double> sums)
    {
        _census.Clear();
        bonds.JoinClusters(_census);
        var (largest, squares, wrappedSides) = _census.Count();
        sums[LargestCluster] += largest;
        sums[ClusterMoment] += (double)squares / Math.Max(1, bonds.PresentSites);
        sums[WrapEither] += wrappedSides > 0 ? 1 : 0;
        sums[WrapBoth] += wrappedSides == point.Size.Dimensions ? 1 : 0;
        if (_hasHulls)
            sums[LargestHull] += bonds.LongestHull();
    }

    private static bool HasPeriodicSide(Geometry geometry) => int.PopCount((int)geometry.Open) < geometry.Dimensions;

    private static bool IsTorus(Geometry geometry) => !geometry.IsGraph && geometry.Open == Axes.None;

    private static ResultColumn MeanWhere(Func<Geometry, bool> hasMeaning, string name, int slot) =>
        new(name, point => hasMeaning(point.Model.Geometry) ? means => means[slot] : null);

    private static MeasurementCost Cost(Geometry geometry)
    {
        if (geometry.IsTuned)
            return new(NanosecondsPerSite: 30, BytesPerSite: 26);

        // The lists take about 13 bytes for each neighbour of a site, and the hulls as many again.
        var neighbours = geometry.MeanNeighbours;
        return ListHullWalker.Suits(geometry)
            ? new(NanosecondsPerSite: 20 + 10 * neighbours, BytesPerSite: 20 + (long)(26 * neighbours))
            : new(NanosecondsPerSite: 20 + 3 * neighbours, BytesPerSite: 20 + (long)(13 * neighbours));
    }

    private static string[] SlotNames(Point point)
    {
        string[] everywhere = ["largest_cluster", "cluster_moment", "wrap_either", "wrap_both"];
        return ListHullWalker.Suits(point.Model.Geometry) ? [.. everywhere, "largest_hull"] : everywhere;
    }
}

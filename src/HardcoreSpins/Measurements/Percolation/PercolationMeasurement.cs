namespace HardcoreSpins;

/// <summary>Decides every bond for one random mirror, and surveys all the clusters that a move about it could reflect.</summary>
internal sealed class PercolationMeasurement : IMeasurement
{
    public const int LargestCluster = 0;

    /// <summary>Σ|C|²/V over the clusters C.</summary>
    public const int ClusterMoment = 1;

    /// <summary>Whether clusters wind round any side of the torus, and round every one.</summary>
    public const int WrapEither = 2, WrapBoth = 3;

    /// <summary>Only in the plane.</summary>
    public const int LargestHull = 4;

    private readonly Point _point;
    private readonly ClusterCensus _census;
    private readonly HullWalker? _hulls;

    public PercolationMeasurement(Point point)
    {
        _point = point;
        Bonds = new(point);
        _census = new(Bonds);
        _hulls = HasHulls(point) ? new(Bonds) : null;
    }

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "percolation",
        Slots = (point, _) => [.. SlotNames(point).Select(SlotGroup.Single)],
        Columns =
        [
            ResultColumn.MeanOf("largest_cluster", LargestCluster) with { Rarity = Rarity.Mirrors },
            ResultColumn.MeanOf("cluster_moment", ClusterMoment) with { Rarity = Rarity.Mirrors },
            ResultColumn.MeanOf("wrap_either", WrapEither) with { Heading = "Wraps some side", Rarity = Rarity.Outcomes },
            ResultColumn.MeanOf("wrap_both", WrapBoth) with { Heading = "Wraps every side", Rarity = Rarity.Outcomes },
            new("largest_hull", point => HasHulls(point) ? means => means[LargestHull] : null) { Rarity = Rarity.Mirrors },
        ],
        Cost = (_, _) => new(NanosecondsPerSite: 30, BytesPerSite: 26),
        Create = (point, _) => new PercolationMeasurement(point),
    };

    public OccupiedBonds Bonds { get; }

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        lattice.DecideBonds(Bonds, ref random);
        Survey(sums);
    }

    /// <summary>Adds what the <see cref="Bonds"/> give as they stand.</summary>
    public void Survey(Span<double> sums)
    {
        var (largest, squares, wrappedSides) = _census.Take();
        sums[LargestCluster] += largest;
        sums[ClusterMoment] += (double)squares / _point.Sites;
        sums[WrapEither] += wrappedSides > 0 ? 1 : 0;
        sums[WrapBoth] += wrappedSides == _point.Size.Dimensions ? 1 : 0;
        if (_hulls is not null)
            sums[LargestHull] += _hulls.Longest();
    }

    private static bool HasHulls(Point point) => point.Size.Dimensions == 2;

    private static string[] SlotNames(Point point)
    {
        string[] everywhere = ["largest_cluster", "cluster_moment", "wrap_either", "wrap_both"];
        return HasHulls(point) ? [.. everywhere, "largest_hull"] : everywhere;
    }
}

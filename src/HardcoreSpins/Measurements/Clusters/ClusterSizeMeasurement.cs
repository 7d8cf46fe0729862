namespace HardcoreSpins;

/// <summary>The share of a step's moves whose cluster falls into each of the <see cref="SizeClasses"/>.</summary>
internal sealed class ClusterSizeMeasurement(Point point) : IMeasurement, IClusterSizeRecorder
{
    private readonly SizeClasses _classes = new(point.Sites);
    private readonly int[] _counts = new int[new SizeClasses(point.Sites).Count];
    private int _moves;

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "clusters",
        Slots = (point, _) => [Histogram(new SizeClasses(point.Sites))],
        Columns =
        [
            PeakColumn("cluster_peak", peak => peak.Size) with { Heading = "Cluster size at the peak" },
            PeakColumn("cluster_peak_height", peak => peak.Height) with { Heading = "Height of the peak" },
        ],
        Cost = (_, _) => MeasurementCost.OnePass,
        Create = (point, _) => new ClusterSizeMeasurement(point),
    };

    public void Record(int size)
    {
        _counts[_classes.Of(size)]++;
        _moves++;
    }

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        var share = 1.0 / _moves;
        for (var sizeClass = 0; sizeClass < _counts.Length; sizeClass++)
            sums[sizeClass] += _counts[sizeClass] * share;
        Array.Clear(_counts);
        _moves = 0;
    }

    private static SlotGroup Histogram(SizeClasses classes) => new(classes.Count, index => SlotName(classes[index]));

    private static string SlotName(SizeClass sizes) => sizes.Count == 1
        ? FormattableString.Invariant($"cluster_share_s{sizes.Smallest}")
        : FormattableString.Invariant($"cluster_share_s{sizes.Smallest}_to_{sizes.Largest}");

    private static ResultColumn PeakColumn(string name, Func<(double Size, double Height), double> part) => new(name, point =>
    {
        var peak = new ClusterPeak(point.Sites);
        return means => part(peak.Find(means));
    });
}

namespace HardcoreSpins.Analysis;

/// <summary>A column of the results, as a function of the bins' means. It returns NaN where it is undefined.</summary>
internal sealed record Observable(string Name, Func<Sample, double> Of)
{
    /// <summary>For an integral over helper lattices, what it may be off by beyond its noise; null for any other.</summary>
    public Func<Jackknife, PathErrors>? Path { get; init; }

    /// <summary>
    /// Whether it is tested for convergence, drift and agreement of the replicas. The standard ones speak for the chain's own
    /// lattice, but not for any helpers.
    /// </summary>
    public bool IsTested => Observables.Standard.Contains(Name) || Path is not null;
}

/// <summary>
/// The names of a point's observables, which are the same in every table, export and sweep file. A measurement names its own
/// columns, so <see cref="All"/> may hold some that have no constant here.
/// </summary>
public static class Observables
{
    public const string Chi = "chi";
    public const string Binder = "binder";
    public const string XiOverL = "xi_over_L";
    public const string ClusterSize = "cluster_size";
    public const string NeighbourCorrelation = "neighbour_correlation";
    public const string ChiBond = "chi_bond";
    public const string BondOccupation = "bond_occupation";
    public const string VortexDensity = "vortex_density";
    public const string ClusterPeak = "cluster_peak";
    public const string ClusterPeakHeight = "cluster_peak_height";
    public const string Stiffness = "stiffness";
    public const string EtaHeight = "eta_height";
    public const string WindingXSquared = "winding_x_squared";
    public const string WindingYSquared = "winding_y_squared";
    public const string Chirality = "chirality";
    public const string ChiralityBinder = "chirality_binder";
    public const string Helicity = "helicity";
    public const string LargestCluster = "largest_cluster";
    public const string ClusterMoment = "cluster_moment";
    public const string WrapEither = "wrap_either";
    public const string WrapBoth = "wrap_both";
    public const string LargestHull = "largest_hull";
    public const string Pressure = "pressure";
    public const string Entropy = "entropy";

    /// <summary>
    /// Those that every point has, but for ξ/L where no wave fits the lattice. They and the entropy are tested for
    /// convergence, drift and agreement of the replicas.
    /// </summary>
    public static IReadOnlyList<string> Standard { get; } = [Chi, Binder, XiOverL, ClusterSize, NeighbourCorrelation];

    /// <summary>
    /// Those whose columns stand before <c>tau_chi</c>. Scripts count on their places, so this list never grows.
    /// </summary>
    internal static IReadOnlyList<string> Leading { get; } =
    [
        .. Standard, ChiBond, BondOccupation, VortexDensity, ClusterPeak, ClusterPeakHeight,
        Stiffness, EtaHeight, WindingXSquared, WindingYSquared,
    ];

    /// <summary>Those whose columns end a row: the chirality's, then all further columns of the measurements, in order.</summary>
    internal static IReadOnlyList<string> Trailing { get; } =
    [
        Chirality, ChiralityBinder,
        .. MeasurementList.All.SelectMany(measurement => measurement.Columns).Select(column => column.Name).Except(Leading),
    ];

    /// <summary>Every column, in order, whether measured or not.</summary>
    public static IReadOnlyList<string> All { get; } = [.. Leading, .. Trailing];

    /// <summary>Those that a point has under a schedule.</summary>
    public static IReadOnlyList<string> MeasuredAt(Point point, Schedule schedule) =>
        [.. For(point, BinLayout.For(point, schedule)).Select(observable => observable.Name)];

    internal static Observable[] For(Point point, BinLayout layout)
    {
        return
        [
            new(Chi, mean => mean[BinLayout.Chi]),
            new(Binder, mean => 1 - mean[BinLayout.M4] / (3 * mean[BinLayout.M2] * mean[BinLayout.M2])),
            .. CorrelationLength(point),
            new(ClusterSize, mean => mean[BinLayout.ClusterSize]),
            new(NeighbourCorrelation, mean => mean[BinLayout.NeighbourCorrelation] / ShareWithBonds(mean)),
            .. OptionalObservables.For(point, layout),
            .. FrustrationObservables.For(point, layout),
        ];

        double ShareWithBonds(Sample mean) => layout.SampleHasBonds is { } slot ? mean[slot] : 1;
    }

    /// <summary>ξ/L, or nothing where no wave fits: on a graph, and where every side is open.</summary>
    private static Observable[] CorrelationLength(Point point)
    {
        var (waves, turnsPerStep, stepsPerEdge) = TorusWaves.Of(point);
        if (waves.Count == 0)
            return [];
        var scale = 2 * point.Size.Length * stepsPerEdge * Trig.SinCosOfTurns(0.5 * turnsPerStep).Sin;
        return [new(XiOverL, mean => Math.Sqrt(mean[BinLayout.Chi] / mean[BinLayout.F] - 1) / scale)];
    }
}

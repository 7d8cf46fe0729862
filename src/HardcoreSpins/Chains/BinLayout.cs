namespace HardcoreSpins;

/// <summary>Where each mean lies in <see cref="Bin.Means"/>. Stored runs depend on these places, so they never change.</summary>
public sealed class BinLayout
{
    /// <summary>The estimator of χ: |M|²/V, or the cluster estimator where the <see cref="StepPlan"/> asks for it.</summary>
    public const int Chi = 0;

    /// <summary>The square of each step's <see cref="Chi"/>, which gives the autocorrelation time.</summary>
    public const int ChiSquared = 1;

    /// <summary>
    /// <see cref="Chi"/> at the longest wave along the length L, averaged with the equally long waves in other directions.
    /// So ξ/L = √(χ/F − 1) / (2L sin(k/2)), with k = 2π/L, or 4π/(√3 L) on a slanted lattice.
    /// </summary>
    public const int F = 2;

    /// <summary>|M|²/V.</summary>
    public const int M2 = 3;

    /// <summary>(|M|²/V)².</summary>
    public const int M4 = 4;

    public const int ClusterSize = 5;

    public const int NeighbourCorrelation = 6;

    /// <summary>The number of slots that every bin has.</summary>
    public const int StandardSlots = 7;

    private readonly Dictionary<Measure, Range> _optional = [];

    private BinLayout(Point point, Schedule schedule)
    {
        Length = StandardSlots;
        foreach (var measurement in OptionalMeasurement.In(schedule.Measure))
        {
            var start = Length;
            Length += measurement.Slots(point);
            _optional[measurement.Flag] = start..Length;
        }
        Frustration = Length..(Length += FrustrationSlots.Count(point, schedule.Start));
        StartFellBack = schedule.Start == Start.Disordered ? Length++ : null;
    }

    /// <summary>The names of the standard slots, in order.</summary>
    public static IReadOnlyList<string> StandardNames { get; } =
        ["chi", "chi_squared", "F", "m2", "m4", "cluster_size", "neighbour_correlation"];

    public int Length { get; }

    /// <summary>
    /// For a disordered start, the last slot: 1 if none was found and the chain began in an ideal state, else 0.
    /// </summary>
    public int? StartFellBack { get; }

    /// <summary>The <see cref="FrustrationSlots"/>; empty for other models.</summary>
    internal Range Frustration { get; }

    /// <summary>The slots of one optional measurement; empty when it is off.</summary>
    public Range this[Measure measurement] => _optional.GetValueOrDefault(measurement);

    public static BinLayout For(Point point, Schedule schedule) => new(point, schedule);

    /// <summary>The slots that make up, in order, a bin with only some of these measurements.</summary>
    internal int[] SlotsKeptBy(Measure kept) =>
    [
        .. Enumerable.Range(0, Length).Where(slot => _optional.All(
            one => kept.HasFlag(one.Key) || slot < one.Value.Start.Value || slot >= one.Value.End.Value)),
    ];
}

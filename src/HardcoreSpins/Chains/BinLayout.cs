namespace HardcoreSpins;

/// <summary>
/// Where each mean lies in <see cref="Bin.Means"/>. The standard slots come first, then those of each optional measurement, those
/// of a frustrated model, that of dilution, and that of a disordered start. Stored runs depend on these places.
/// </summary>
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

    private readonly Point _point;
    private readonly Schedule _schedule;
    private readonly List<(MeasurementDefinition Definition, Range Slots)> _measurements = [];

    private BinLayout(Point point, Schedule schedule)
    {
        _point = point;
        _schedule = schedule;
        Length = StandardSlots;
        foreach (var measurement in MeasurementList.In(schedule.Measure))
            _measurements.Add((measurement, Append(measurement.SlotCount(point, schedule))));
        Frustration = Append(FrustrationSlots.Count(point, schedule.Start));
        if (point.Model.Geometry.IsDiluted)
            SampleHasBonds = Append(1).Start.Value;
        if (schedule.Start == Start.Disordered)
            StartFellBack = Append(1).Start.Value;
    }

    /// <summary>The names of the standard slots, in order.</summary>
    public static IReadOnlyList<string> StandardNames { get; } =
        ["chi", "chi_squared", "F", "m2", "m4", "cluster_size", "neighbour_correlation"];

    public int Length { get; private set; }

    /// <summary>
    /// With dilution: 1 if the sample has any bond, else 0. One that has none adds 0 to <see cref="NeighbourCorrelation"/>, so an
    /// average over samples divides by this.
    /// </summary>
    public int? SampleHasBonds { get; }

    /// <summary>
    /// For a disordered start, the last slot: 1 if none was found and the chain began in an ideal state, else 0.
    /// </summary>
    public int? StartFellBack { get; }

    /// <summary>The optional measurements that are on, in order, each with its slots.</summary>
    internal IReadOnlyList<(MeasurementDefinition Definition, Range Slots)> Measurements => _measurements;

    /// <summary>The <see cref="FrustrationSlots"/>; empty for other models.</summary>
    internal Range Frustration { get; }

    /// <summary>The slots of one optional measurement; empty when it is off.</summary>
    public Range this[Measure measurement] => _measurements.Find(one => one.Definition.Flag == measurement).Slots;

    /// <exception cref="ModelException">One of the measurements refuses the model.</exception>
    public static BinLayout For(Point point, Schedule schedule) => new(point, schedule);

    /// <summary>For every slot, in order, a name that says what it holds, such as <c>transverse_n3</c>.</summary>
    public IReadOnlyList<string> SlotNames()
    {
        List<string> names = [.. StandardNames];
        foreach (var (definition, _) in _measurements)
            names.AddRange(definition.Slots(_point, _schedule).SelectMany(group => group.Names));
        names.AddRange(FrustrationSlots.Names.Take(Frustration.GetOffsetAndLength(Length).Length));
        if (SampleHasBonds is not null)
            names.Add("sample_has_bonds");
        if (StartFellBack is not null)
            names.Add("ideal_start");
        return names;
    }

    /// <summary>Where a measurement's slots begin; null when it is off.</summary>
    internal int? FirstSlot(Measure measurement)
    {
        var (first, count) = this[measurement].GetOffsetAndLength(Length);
        return count > 0 ? first : null;
    }

    /// <summary>The slots that make up, in order, a bin with only some of these measurements.</summary>
    internal int[] SlotsKeptBy(Measure kept)
    {
        Range[] dropped = [.. _measurements.Where(one => !kept.HasFlag(one.Definition.Flag)).Select(one => one.Slots)];
        bool IsDropped(int slot) => dropped.Any(range => slot >= range.Start.Value && slot < range.End.Value);
        return [.. Enumerable.Range(0, Length).Where(slot => !IsDropped(slot))];
    }

    private Range Append(int slots)
    {
        var start = Length;
        Length += slots;
        return start..Length;
    }
}

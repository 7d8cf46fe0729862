namespace HardcoreSpins;

/// <summary>Every optional measurement. The rest of the program learns of them from here.</summary>
internal static class MeasurementList
{
    /// <summary>
    /// Add a new measurement at the end, and never reorder or remove one. Its place gives it its bit of <see cref="Measure"/>,
    /// its random stream, and the place of its slots and columns, on which stored runs and users' scripts rely.
    /// </summary>
    public static IReadOnlyList<MeasurementDefinition> All { get; } =
    [
        CorrelationMeasurement.Definition,
        ClusterSizeMeasurement.Definition,
        BondMeasurement.Definition,
        HeightMeasurement.Definition,
        VortexMeasurement.Definition,
        GradientMeasurement.Definition,
        PercolationMeasurement.Definition,
        PressureMeasurement.Definition,
        EntropyMeasurement.Definition,
    ];

    /// <summary>The bits of all measurements together. Each number from 0 to this is a valid choice of them.</summary>
    public static Measure Everything => (Measure)((1 << All.Count) - 1);

    /// <summary>The measurements whose bits are set, in the order of the list.</summary>
    public static IEnumerable<MeasurementDefinition> In(Measure measure) =>
        All.Where((_, place) => measure.HasFlag(FlagAt(place)));

    /// <summary>The column of this name; null if no measurement gives it.</summary>
    public static ResultColumn? ColumnNamed(string name) =>
        All.SelectMany(measurement => measurement.Columns).FirstOrDefault(column => column.Name == name);

    public static Measure FlagOf(MeasurementDefinition measurement)
    {
        for (var place = 0; place < All.Count; place++)
        {
            if (All[place] == measurement)
                return FlagAt(place);
        }
        throw new InvalidOperationException($"The measurement {measurement.Name} is not in {nameof(MeasurementList)}.");
    }

    private static Measure FlagAt(int place) => (Measure)(1 << place);
}

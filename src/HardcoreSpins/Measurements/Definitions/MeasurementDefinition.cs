namespace HardcoreSpins;

/// <summary>
/// All that the program knows of an optional measurement. Each measurement's file has one, and <see cref="MeasurementList"/>
/// lists them. <see cref="VortexMeasurement"/> is a short example.
/// </summary>
internal sealed class MeasurementDefinition
{
    /// <summary>The word for <c>measure</c> in a sweep file. It has only the letters a to z.</summary>
    public required string Name { get; init; }

    /// <summary>
    /// Why a model cannot have this measurement, as a message for the user; null if it can. Nothing else here is asked about a
    /// model that is refused.
    /// </summary>
    public Func<Model, string?> Refusal { get; init; } = _ => null;

    /// <summary>The numbers that it adds to a bin, in order.</summary>
    public required Func<Point, Schedule, SlotGroup[]> Slots { get; init; }

    /// <summary>Its columns in results.csv, in order. A measurement that only gives a curve has none.</summary>
    public IReadOnlyList<ResultColumn> Columns { get; init; } = [];

    public required Func<Point, Schedule, MeasurementCost> Cost { get; init; }

    /// <summary>Makes the object that measures one chain.</summary>
    public required Func<Point, Schedule, IMeasurement> Create { get; init; }

    /// <summary>Whether that object is an <see cref="IStatefulMeasurement"/>.</summary>
    public bool HasState { get; init; }

    /// <summary>Its bit in <see cref="Schedule.Measure"/>.</summary>
    public Measure Flag => MeasurementList.FlagOf(this);

    /// <exception cref="ModelException">The model is refused.</exception>
    public int SlotCount(Point point, Schedule schedule)
    {
        if (Refusal(point.Model) is { } reason)
            throw new ModelException(reason);
        return Slots(point, schedule).Sum(group => group.Count);
    }
}

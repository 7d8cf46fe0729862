using MessagePack;

namespace HardcoreSpins.Sweeps;

/// <summary>A point's schedule as it is stored.</summary>
/// <param name="Point">The name of the chains that follow it: see <see cref="ChainNames"/>.</param>
[MessagePackObject]
internal sealed record ScheduleRecord(
    [property: Key(0)] string Point,
    [property: Key(1)] Update Update,
    [property: Key(2)] int? MovesPerStep,
    [property: Key(3)] long Thermalization,
    [property: Key(4)] int BinSize,
    [property: Key(5)] Start Start,
    [property: Key(6)] Measure Measure,
    [property: Key(7)] int Moves,
    [property: Key(8)] int Sweeps,
    [property: Key(9)] bool ClusterEstimators,
    [property: Key(10)] int AimedMoves,
    [property: Key(11)] bool SinglePrecision)
{
    public static ScheduleRecord Of(SweepPoint point)
    {
        var schedule = point.Schedule;
        var step = schedule.Step;
        return new(
            point.Point.Key, schedule.Update, schedule.MovesPerStep, schedule.Thermalization, schedule.BinSize, schedule.Start,
            schedule.Measure, step.Moves, step.Sweeps, step.ClusterEstimators, step.AimedMoves, step.SinglePrecision);
    }

    [IgnoreMember]
    public string PointKey => ChainNames.KeyOf(Point);

    /// <summary>Null for the square lattice, whose keys begin with the kind of spin and the sense.</summary>
    [IgnoreMember]
    public string? LatticeName => Point.Split('/', 3) is [var first, not ("inclusion" or "exclusion"), _] ? first : null;

    /// <summary>Whether release d5940e0 does not know its lattice.</summary>
    [IgnoreMember]
    public bool HasLaterLattice => LatticeName is not (null or "triangular" or "honeycomb" or "kagome" or "cubic");

    /// <summary>Given a point's first schedule, the one for a value of its <c>measure</c>.</summary>
    public ScheduleRecord Measuring(Measure measure) =>
        this with { Point = ChainNames.Of(Point, Measure, measure), Measure = measure };

    /// <summary>Whether the user asks for the same kind of step, so that the two can differ only in their defaults.</summary>
    public bool AllowsStepOf(ScheduleRecord stored) => Update == stored.Update && MovesPerStep == stored.MovesPerStep;

    public ScheduleRecord WithStepOf(ScheduleRecord stored) => this with
    {
        Moves = stored.Moves,
        Sweeps = stored.Sweeps,
        ClusterEstimators = stored.ClusterEstimators,
        AimedMoves = stored.AimedMoves,
        SinglePrecision = stored.SinglePrecision,
    };

    public Schedule ToSchedule() =>
        new(Update, new StepPlan(Moves, Sweeps, ClusterEstimators, AimedMoves) { SinglePrecision = SinglePrecision })
        {
            MovesPerStep = MovesPerStep,
            Thermalization = Thermalization,
            BinSize = BinSize,
            Start = Start,
            Measure = Measure,
        };
}

using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>The settings that may stand at the top of a file or inside a model, with their defaults.</summary>
internal sealed record PointSettings
{
    public static readonly string[] Keys =
        ["sizes", "thermalization", "bins", "bin-size", "replicas", "update", "start", "measure", "moves-per-step",
            "target-error"];

    public List<Placed<Sides>> Sizes { get; private init; } = [];

    private long Thermalization { get; init; } = 10_000;

    private int Bins { get; init; } = 1000;

    private int BinSize { get; init; } = 100;

    private int Replicas { get; init; } = 1;

    private Update Update { get; init; } = Update.Hybrid;

    private Start Start { get; init; } = Start.Ideal;

    private Placed<Measure> Measured { get; init; }

    private int? MovesPerStep { get; init; }

    private List<Placed<TargetError>> Targets { get; init; } = [];

    /// <summary>These settings, with those that the section gives in their place.</summary>
    public PointSettings With(Section section) => new()
    {
        Sizes = section.ReadList("sizes", Sizes, Series.Sizes, (inherited, more) => [.. inherited, .. more]),
        Thermalization = section.Read(
            "thermalization", Thermalization, (node, name) => Numbers.Whole(node, name, 0, SweepLimits.Thermalization)),
        Bins = section.Count("bins", Bins, 1, SweepLimits.Bins),
        BinSize = section.Count("bin-size", BinSize, 1, SweepLimits.BinSize),
        Replicas = section.Count("replicas", Replicas, 1, SweepLimits.Replicas),
        Update = section.Read("update", Update, Values.Choice<Update>),
        Start = section.Read("start", Start, Values.Choice<Start>),
        Measured = section.ReadList(
            "measure", Measured, ReadMeasure, (inherited, more) => more with { Value = inherited.Value | more.Value }),
        MovesPerStep =
            section.Read("moves-per-step", MovesPerStep, (node, name) => Numbers.Count(node, name, 1, SweepLimits.MovesPerStep)),
        Targets = section.Read("target-error", Targets, TargetReader.Read),
    };

    public SweepPoint For(Point point, Place entry)
    {
        var schedule = Values.At(entry, () => Schedule.For(point, Update, MovesPerStep)) with
        {
            Thermalization = Thermalization,
            BinSize = BinSize,
            Start = Start,
            Measure = Measured.Value,
        };
        // Laying out a bin is what refuses a measurement that has no meaning for the model.
        if (Measured.Value != Measure.None)
            Values.At(Measured.Place, () => BinLayout.For(point, schedule), $" (the model is {entry.Mention})");
        foreach (var target in Targets)
            TargetReader.CheckMeasured(target, point, schedule);
        return new SweepPoint(point, schedule, Bins, Replicas) { TargetErrors = [.. Targets.Select(target => target.Value)] };
    }

    private static Placed<Measure> ReadMeasure(Node node, string name) => new(
        Values.Items(node, name).Aggregate(Measure.None, (all, item) => all | Values.Choice<Measure>(item, name)), node.Place);
}

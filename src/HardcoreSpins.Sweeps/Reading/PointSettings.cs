using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>The settings that may stand at the top of a file or inside a model, with their defaults.</summary>
internal sealed record PointSettings
{
    private const int DefaultBins = 1000;

    public static readonly string[] Keys =
        ["sizes", "thermalization", "bins", "bin-size", "replicas", "update", "start", "measure", "moves-per-step",
            "target-error"];

    public List<Placed<Sides>> Sizes { get; private init; } = [];

    /// <summary>The limit for a size that is one number. Lines and random graphs may be far longer than a side.</summary>
    public int LargestSize { get; init; } = Torus.MaxSide;

    /// <summary>Null where the file leaves it open, since a search has another default.</summary>
    public int? GivenBins { get; private init; }

    /// <summary>Where the target errors are set, if there are any.</summary>
    public Place? TargetPlace => Targets is [var first, ..] ? first.Place : null;

    public int Replicas { get; private init; } = 1;

    private long Thermalization { get; init; } = 10_000;

    private int BinSize { get; init; } = 100;

    private Update Update { get; init; } = Update.Hybrid;

    private Start Start { get; init; } = Start.Ideal;

    private Placed<Measure> Measured { get; init; }

    private int? MovesPerStep { get; init; }

    private List<Placed<TargetError>> Targets { get; init; } = [];

    /// <summary>These settings, with those that the section gives in their place.</summary>
    public PointSettings With(Section section) => new()
    {
        LargestSize = LargestSize,
        Sizes = section.ReadList(
            "sizes", Sizes, (node, name) => Series.Sizes(node, name, LargestSize), (inherited, more) => [.. inherited, .. more]),
        Thermalization = section.Read(
            "thermalization", Thermalization, (node, name) => Numbers.Whole(node, name, 0, SweepLimits.Thermalization)),
        GivenBins = section.Read("bins", GivenBins, (node, name) => Numbers.Count(node, name, 1, SweepLimits.Bins)),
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

    public PointSettings WithoutTargets() => this with { Targets = [] };

    /// <summary>The model at each size, with the place of that size. A listed graph has only its own.</summary>
    public IEnumerable<Placed<SweepPoint>> PointsOf(Model model, Place entry)
    {
        var sizes = model.Geometry.FixedSize is { } only ? [new(new Sides(only.Length), entry)] : Sizes;
        if (sizes.Count == 0)
            throw entry.Error("this model has no sizes: add sizes = [8, 16, 32]");
        foreach (var size in sizes)
        {
            var context = size.Place == entry ? "" : $" (the model is {entry.Mention})";
            var point = Values.At(size.Place, () => new Point(model, size.Value.On(model.Geometry)), context);
            yield return new(For(point, entry), size.Place);
        }
    }

    private SweepPoint For(Point point, Place entry)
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
        return new SweepPoint(point, schedule, GivenBins ?? DefaultBins, Replicas)
        {
            TargetErrors = Targets.Select(target => target.Value).ToArray(),
        };
    }

    private static Placed<Measure> ReadMeasure(Node node, string name)
    {
        Measure[] choices = [Measure.None, .. MeasurementList.All.Select(measurement => measurement.Flag)];
        var measure = Measure.None;
        foreach (var item in Values.Items(node, name))
            measure |= Values.Choice(item, name, choices, choice => MeasureNames.Join(choice, ", "));
        return new(measure, node.Place);
    }
}

using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps.Hocon;
using static System.FormattableString;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads the models whose <c>delta</c> is to be found: a search for each of their lattices and kinds of spin.</summary>
internal sealed class SearchReader(WarningList warnings)
{
    private const string Example = "delta { find = transition, from = 0.35pi, to = 0.9pi, error = 0.0003pi }";
    private const int AngleDecimals = 12;
    private const double AngleRounding = 1e-12;

    private static readonly string[] Keys = ["find", "from", "to", "error"];

    private readonly List<Placed<SweepSearch>> _searches = [];

    /// <summary>Whether the value of <c>delta</c> asks for a search, rightly or not.</summary>
    public static bool IsSearch(Node? delta) => delta switch
    {
        ObjectNode block => block.Fields.Any(
            field => Section.Find(field.Key, ["find", "error"]) is not null && field.Value is not Scalar { IsNull: true }),
        ListNode list => list.Items.Any(IsSearch),
        _ => false,
    };

    public void Add(Section entry, PointSettings settings, ModelKinds kinds)
    {
        var (from, to, error) = ReadRange(entry);
        if (settings.TargetPlace is { } target)
            warnings.Add(target, $"target-error does not apply to the search {entry.Place.Mention}, which has its own error");
        foreach (var models in ModelReader.At(to, entry, kinds).GroupBy(SpinSystem.Of))
        {
            var system = models.Key;
            var model = models.MinBy(candidate => candidate.Sense)!;
            if (system.IsFrustrated)
                throw entry.Place.Error($"{system} is frustrated, and no fit can find its transitions: list its angles");
            if (system.WhyNoFit is { } reason)
                throw entry.Place.Error($"{system} has no transition to search for, since {reason}: list its angles");
            if (models.Any(other => other.Sense != model.Sense))
                warnings.Add(entry.Place, $"both senses of {system} have one transition, so the search runs inclusion alone");
            foreach (var (earlier, place) in _searches)
            {
                if (earlier.Goal.System == system)
                    throw entry.Place.Error($"{system} is also searched {place.Mention}: it has one row of transitions.csv");
            }

            var points = EqualSidedPoints(model, settings, entry.Place);
            var sizes = points.Select(point => point.Point.Size.Length).Distinct().Order();
            var first = points[0];
            var goal = new SearchGoal(system, model.Sense, from, to, error, [.. sizes])
            {
                GivenBins = settings.GivenBins,
                Replicas = first.Replicas,
                BinSize = first.Schedule.BinSize,
                Thermalization = first.Schedule.Thermalization,
            };
            var needed = goal.UsesHelicity ? Measure.Gradients : Measure.None;
            var schedule = first.Schedule with { Measure = first.Schedule.Measure | needed };
            _searches.Add(new Placed<SweepSearch>(new SweepSearch(goal, schedule), entry.Place));
        }
    }

    /// <summary>The searches, which must keep to the fits' sizes and clear of the listed points.</summary>
    public List<SweepSearch> Finish(FitSettings fit, IReadOnlyList<SweepPoint> listed) =>
    [
        .. _searches.Select(search => Restricted(search.Value, fit, listed, search.Place))
            .OrderBy(search => search.Trail.Asked.Keys.First(), Point.Order),
    ];

    private static List<SweepPoint> EqualSidedPoints(Model model, PointSettings settings, Place entry)
    {
        var points = settings.WithoutTargets().PointsOf(model, entry).ToList();
        foreach (var (point, place) in points)
        {
            if (!point.Point.Size.IsSquare)
                throw place.Error($"the search {entry.Mention} needs sizes with equal sides, not {point.Point.Size}");
        }
        return points.ConvertAll(point => point.Value);
    }

    private static SweepSearch Restricted(SweepSearch search, FitSettings fit, IReadOnlyList<SweepPoint> listed, Place entry)
    {
        var goal = search.Goal;
        int[] sizes = [.. goal.Sizes.Where(size => !fit.IsTooLarge(size))];
        if (sizes.Count(size => size >= (fit.GivenMinSize ?? 0)) < 2)
        {
            throw entry.Error(goal.Sizes.Count < 2
                ? "a search compares sizes, so it needs two and does best with four, as in sizes = [16, 32, 64, 128]"
                : "a search needs two sizes, and fit.min-size and fit.max-size leave it fewer");
        }
        // A listed point has settings of its own, so the search must not choose the same angle.
        var taken = listed.Select(point => point.Point)
            .Where(point => point.Size.IsSquare && sizes.Contains(point.Size.Length)
                && point == goal.ExactlyAt(point.Model.DeltaOverPi, point.Size.Length))
            .Select(point => point.Model.DeltaOverPi);
        return new(goal with { Sizes = sizes, MinSize = fit.GivenMinSize, Taken = taken.ToHashSet() }, search.Settings);
    }

    private static (double From, double To, double Error) ReadRange(Section entry)
    {
        var delta = entry["delta"]!;
        if (entry["N"] is not null || entry["p-prime"] is not null)
            throw delta.Place.Error("a search needs continuous spins: a clock model's angle is fixed by N and p-prime");
        if (delta is not ObjectNode block)
            throw delta.Place.Error("a search cannot stand in a list of angles: give it a model of its own");
        var range = new Section(
            block, Keys, key => Section.Find(key, ["step"]) is null ? null : "a search chooses its angles, and takes no step");
        Node Required(string name) => range[name] ?? throw range.Place.Error($"this search has no '{name}': write {Example}");
        double Read(string name) => Angle.OverPi(Values.Scalar(Required(name), name));
        double End(string name) => Values.At(Required(name).Place, () => Model.XY(Read(name)).DeltaOverPi);

        Values.Choice(Required("find"), "find", ["transition"], name => name);
        var from = End("from");
        var to = End("to");
        var error = Math.Round(Read("error"), AngleDecimals);
        if (to - from < SearchGoal.NarrowestRange - AngleRounding)
            throw Required("to").Place.Error(Invariant($"'to' must lie at least {SearchGoal.NarrowestRange}pi above 'from'"));
        if (error <= 0)
            throw Required("error").Place.Error("the error of a search must be a positive angle, such as 0.0003pi");
        return (from, to, error);
    }
}

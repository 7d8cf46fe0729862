using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads <c>target-error</c>: a percentage is relative to the value, and a bare number is absolute.</summary>
internal static class TargetReader
{
    public static List<Placed<TargetError>> Read(Node node, string name)
    {
        var targets = new Section(Values.Object(node, name, "target-error { chi = 0.1% }"), Observables.All);
        return
        [
            .. from observable in Observables.All
               let value = targets[observable]
               where value is not null
               select new Placed<TargetError>(Target(observable, Values.Scalar(value, observable)), value.Place),
        ];
    }

    /// <summary>Refuses a target that the point could never meet, because it does not measure the observable.</summary>
    public static void CheckMeasured(Placed<TargetError> target, Point point, Schedule schedule)
    {
        var name = target.Value.Observable;
        if (name == Observables.XiOverL && TorusWaves.Of(point).Waves.Count == 0)
            throw target.Place.Error($"{point} has no xi_over_L, which needs a periodic side: set a target error for binder");
        if (Observables.Standard.Contains(name) || Observables.MeasuredAt(point, schedule).Contains(name))
            return;
        var needed = MeasurementList.All.FirstOrDefault(measurement => Gives(measurement, name, point));
        var advice = needed is null ? "" : $": add measure = [{needed.Name}]";
        throw target.Place.Error($"{name} has a target error, but is not measured for {point}{advice}");
    }

    /// <summary>The targets as a sweep file spells them.</summary>
    public static string Spell(IReadOnlyList<TargetError> targets) => targets.Count == 0
        ? "no target-error"
        : $"target-error {{ {string.Join(", ", targets.Select(Spell))} }}";

    private static string Spell(TargetError target) => target.IsRelative
        ? FormattableString.Invariant($"{target.Observable} = {target.Error * 100:g14}%")
        : FormattableString.Invariant($"{target.Observable} = {target.Error:g14}");

    private static bool Gives(MeasurementDefinition measurement, string observable, Point point) =>
        measurement.Refusal(point.Model) is null
        && measurement.Columns.Any(column => column.Name == observable && column.FormulaAt(point) is not null);

    private static TargetError Target(string observable, Scalar scalar)
    {
        var text = Numbers.Tidy(scalar);
        var isRelative = text.EndsWith('%');
        var error = Numbers.Positive(scalar with { Text = isRelative ? text[..^1] : text }, $"the target error of {observable}");
        return new TargetError(observable, isRelative ? error / 100 : error, isRelative);
    }
}

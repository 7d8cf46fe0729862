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
        if (Observables.Standard.Contains(name) || Observables.MeasuredAt(point, schedule).Contains(name))
            return;
        var needed = Enum.GetValues<Measure>().FirstOrDefault(Gives);
        var advice = needed == Measure.None ? "" : $": add measure = [{Values.Name(needed)}]";
        throw target.Place.Error($"{name} has a target error, but is not measured for {point}{advice}");

        bool Gives(Measure measure)
        {
            try
            {
                return Observables.MeasuredAt(point, schedule with { Measure = measure }).Contains(name);
            }
            catch (ModelException)
            {
                // The measurement has no meaning for this model.
                return false;
            }
        }
    }

    /// <summary>The targets as a sweep file spells them.</summary>
    public static string Spell(IReadOnlyList<TargetError> targets) => targets.Count == 0
        ? "no target-error"
        : $"target-error {{ {string.Join(", ", targets.Select(Spell))} }}";

    private static string Spell(TargetError target) => target.IsRelative
        ? FormattableString.Invariant($"{target.Observable} = {target.Error * 100:g14}%")
        : FormattableString.Invariant($"{target.Observable} = {target.Error:g14}");

    private static TargetError Target(string observable, Scalar scalar)
    {
        var text = Numbers.Tidy(scalar);
        var relative = text.EndsWith('%');
        var error = Numbers.Positive(scalar with { Text = relative ? text[..^1] : text }, $"the target error of {observable}");
        return new TargetError(observable, relative ? error / 100 : error, relative);
    }
}

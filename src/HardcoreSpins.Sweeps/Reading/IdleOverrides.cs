using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>The user's own keys may hold anything, so a misspelt <c>--set my.sizse=8</c> is no unknown key.</summary>
internal static class IdleOverrides
{
    /// <param name="overrides">Those of the user's own keys, in order.</param>
    public static void Warn(IReadOnlyList<Field> overrides, ObjectNode settings, WarningList warnings)
    {
        if (overrides.Count == 0)
            return;
        var reached = settings.Descendants().OfType<Scalar>().Select(scalar => scalar.Place).ToHashSet();
        foreach (var (index, setting) in overrides.Index())
        {
            if (setting.Value.Descendants().Any(node => node is Scalar { IsNull: false } and not { Text: " " })
                && !reached.Contains(setting.Place) && !overrides.Skip(index + 1).Any(later => Replaces(later, setting)))
                warnings.Add(setting.Place, "this changes nothing, because no setting or model takes its value from there");
        }
    }

    private static bool Replaces(Field later, Field earlier) => later.Key.Equals(earlier.Key)
        && (!later.IsDotted || !earlier.IsDotted || Replaces(Inner(later), Inner(earlier)));

    private static Field Inner(Field dotted) => ((ObjectNode)dotted.Value).Fields[0];
}

using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// Warns of a <c>--set</c> that changes nothing. The user's own keys may hold anything, so a misspelt <c>--set my.sizse=8</c> is
/// not caught as an unknown key.
/// </summary>
internal static class IdleOverrides
{
    /// <param name="overrides">Those of the user's own keys, in order.</param>
    public static void Warn(IReadOnlyList<Field> overrides, ObjectNode settings, WarningList warnings)
    {
        if (overrides.Count == 0)
            return;
        var placesInUse = settings.Descendants().OfType<Scalar>().Select(scalar => scalar.Place).ToHashSet();
        foreach (var (index, setting) in overrides.Index())
        {
            var givesValue = setting.Value.Descendants().Any(node => node is Scalar { IsNull: false, Text: not " " });
            var isReplaced = overrides.Skip(index + 1).Any(later => Replaces(later, setting));
            if (givesValue && !isReplaced && !placesInUse.Contains(setting.Place))
                warnings.Add(setting.Place, "this changes nothing, because no setting or model takes its value from there");
        }
    }

    /// <summary>Whether the two paths are the same, as far as the shorter one goes.</summary>
    private static bool Replaces(Field later, Field earlier)
    {
        if (!later.Key.Equals(earlier.Key))
            return false;
        var bothGoOn = later.IsDotted && earlier.IsDotted;
        return !bothGoOn || Replaces(Inner(later), Inner(earlier));
    }

    private static Field Inner(Field dotted) => ((ObjectNode)dotted.Value).Fields[0];
}

using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports;

/// <summary>The two names that the exports give each slot of a point's bins.</summary>
internal static class SlotNames
{
    /// <summary>Names that say what each slot holds, as in transverse_n3.</summary>
    public static string[] Telling(SweepPoint point) => [.. BinLayout.For(point.Point, point.Schedule).SlotNames()];

    /// <summary>
    /// The same, but that the slots of an optional measurement go by its name and their number, as in gradients_6. Users'
    /// scripts rely on these.
    /// </summary>
    public static string[] Numbered(SweepPoint point)
    {
        var names = Telling(point);
        foreach (var (measurement, slots) in BinLayout.For(point.Point, point.Schedule).Measurements)
        {
            var own = names.AsSpan(slots);
            for (var number = 0; number < own.Length; number++)
                own[number] = FormattableString.Invariant($"{measurement.Name}_{number}");
        }
        return names;
    }
}

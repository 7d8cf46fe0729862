namespace HardcoreSpins;

/// <summary>
/// Translates between <see cref="Measure"/> and the words for <c>measure</c> in a sweep file. It knows every measurement, also
/// one that has no member in the enum.
/// </summary>
public static class MeasureNames
{
    /// <summary>The word for <see cref="Measure.None"/>.</summary>
    internal const string None = "none";

    /// <summary>The measurement of this name, in any case; null if there is none.</summary>
    public static Measure? Named(string name) =>
        MeasurementList.All.FirstOrDefault(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Flag;

    /// <summary>The names of the measurements that are on, in the order of their slots.</summary>
    public static IReadOnlyList<string> Of(Measure measure) => [.. MeasurementList.In(measure).Select(one => one.Name)];

    /// <summary>Those names in one text, such as <c>clusters, bonds</c>; or <c>none</c>.</summary>
    public static string Join(Measure measure, string separator) =>
        measure == Measure.None ? None : string.Join(separator, Of(measure));
}

using System.Text.Json;

namespace HardcoreSpins.Analysis;

/// <summary>How flags are spelt, and how they pass from points to what is fitted to them.</summary>
internal static class Flagging
{
    // These two cast no doubt on the values that a point does have.
    private const Warnings Harmless = Warnings.XiUndefined | Warnings.IdealStart;

    public static string[] Names(this Warnings flags) =>
    [
        .. Enum.GetValues<Warnings>().Where(flag => (flags & flag) != 0)
            .Select(flag => JsonNamingPolicy.SnakeCaseLower.ConvertName(flag.ToString())),
    ];

    public static Warnings Together(this IEnumerable<Warnings> flags) => flags.Aggregate(Warnings.None, (all, one) => all | one);

    /// <summary>
    /// What a fit to these observables inherits. Events that are rare for another observable do not concern it, and nor does the
    /// hysteresis of an entropy that it does not use.
    /// </summary>
    public static Warnings FlagsFor(this PointResult point, params string[] observables)
    {
        var flags = point.Flags & ~Harmless;
        if (!observables.Contains(Observables.Entropy))
            flags &= ~Warnings.Hysteresis;
        return observables.Any(point.RareObservables.Contains) ? flags : flags & ~Warnings.RareEvents;
    }

    /// <summary>Of those points that have one of the observables.</summary>
    public static Warnings FlagsFor(this IEnumerable<PointResult> points, params string[] observables) =>
        points.Where(point => observables.Any(point.Estimates.ContainsKey)).Select(point => point.FlagsFor(observables))
            .Together();
}

using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>A figure is passed on without its tables, so it must say by itself which of its data are in doubt.</summary>
internal static class FlaggedData
{
    // The others concern a quantity that is absent, the start, or the error that was asked for.
    private const Warnings Doubts = ~(Warnings.XiUndefined | Warnings.IdealStart | Warnings.TargetMissed);

    /// <summary>Without the models that the moves may not sample: their values may be wrong by any amount.</summary>
    public static SweepResults Sampled(SweepResults results)
    {
        HashSet<Model> stuck = [.. results.Points.Where(IsStuck).Select(point => point.Point.Model)];
        return results with
        {
            Points = [.. results.Points.Where(point => !stuck.Contains(point.Point.Model))],
            Models = [.. results.Models.Where(model => !stuck.Contains(model.Model))],
        };
    }

    /// <summary>One line on the flags of all these points; empty where there are none.</summary>
    public static string Warning(SweepResults results)
    {
        var drawn = Sampled(results).Points;
        var stuck = results.Points.Where(IsStuck).DistinctBy(point => point.Point.Model).Count();
        string[] counts =
        [
            .. drawn.SelectMany(point => (point with { Flags = point.Flags & Doubts }).FlagNames).CountBy(name => name)
                .Select(flag => FormattableString.Invariant($"{flag.Key} ({flag.Value})")),
        ];
        string[] sentences =
        [
            counts.Length == 0 ? "" : $"Flagged points: {string.Join(", ", counts)}.",
            stuck == 0 ? "" : FormattableString.Invariant($"Models left out as not_ergodic: {stuck}."),
        ];
        return string.Join(' ', sentences).Trim();
    }

    private static bool IsStuck(PointResult point) => point.Flags.HasFlag(Warnings.NotErgodic);
}

using HardcoreSpins.Analysis;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>A figure is passed on without its tables, so it must say by itself which of its data are in doubt.</summary>
internal static class FlaggedData
{
    // These cast no doubt on a drawn value. They concern a quantity that is absent, the start, or the error that was asked for.
    private const Warnings Harmless = Warnings.XiUndefined | Warnings.IdealStart | Warnings.TargetMissed;

    /// <summary>Without the models that the moves may not sample: their values may be wrong by any amount.</summary>
    public static SweepResults WithoutNonErgodic(SweepResults results)
    {
        var nonErgodic = NonErgodicModels(results);
        return results with
        {
            Points = [.. results.Points.Where(point => !nonErgodic.Contains(point.Point.Model))],
            Models = [.. results.Models.Where(model => !nonErgodic.Contains(model.Model))],
        };
    }

    /// <summary>One line on the flags of all these points; empty where there are none.</summary>
    public static string Warning(SweepResults results)
    {
        List<string> sentences = [];
        var flagCounts = WithoutNonErgodic(results).Points.SelectMany(DoubtsAbout).CountBy(flag => flag)
            .Select(count => Invariant($"{count.Key} ({count.Value})")).ToList();
        if (flagCounts.Count > 0)
            sentences.Add($"Flagged points: {string.Join(", ", flagCounts)}.");

        var leftOut = NonErgodicModels(results).Count;
        if (leftOut > 0)
            sentences.Add(Invariant($"Models left out as not_ergodic: {leftOut}."));
        return string.Join(' ', sentences);
    }

    private static IEnumerable<string> DoubtsAbout(PointResult point) =>
        (point with { Flags = point.Flags & ~Harmless }).FlagNames;

    private static HashSet<Model> NonErgodicModels(SweepResults results) =>
        [.. results.Points.Where(point => point.Flags.HasFlag(Warnings.NotErgodic)).Select(point => point.Point.Model)];
}

namespace HardcoreSpins.Reports;

/// <summary>Keeps a figure legible, and cheap to draw, however large the sweep.</summary>
internal static class Selection
{
    public const int MostSeries = 14;
    public const int MostMarks = 2000;

    // In ln x.
    private const double ShiftBetweenSeries = 0.016;

    /// <summary>All the items, or if they are too many, evenly spaced ones with the first and the last among them.</summary>
    public static T[] EvenlyChosen<T>(IReadOnlyList<T> items, int most = MostSeries)
    {
        if (items.Count <= most)
            return [.. items];
        return [.. Enumerable.Range(0, most).Select(i => items[(int)Math.Round(i * (items.Count - 1.0) / (most - 1))])];
    }

    /// <summary>A factor near 1 that moves a series along a log axis, so that its error bars stand beside the others'.</summary>
    public static double SidewaysShift(int index, int seriesCount) =>
        Math.Exp(ShiftBetweenSeries * (index - (seriesCount - 1) / 2.0));
}

namespace HardcoreSpins.Reports;

/// <summary>Keeps a figure legible, and cheap to draw, however large the sweep.</summary>
internal static class Selection
{
    public const int MostSeries = 14;
    public const int MostMarks = 2000;

    /// <summary>Evenly spaced items, the first and the last among them.</summary>
    public static T[] Spread<T>(IReadOnlyList<T> items, int most = MostSeries) => items.Count <= most
        ? [.. items]
        : [.. Enumerable.Range(0, most).Select(i => items[(int)Math.Round(i * (items.Count - 1.0) / (most - 1))])];

    /// <summary>
    /// A factor near 1 that moves the n-th series along a log axis, so that its error bars stand beside the others'.
    /// </summary>
    public static double Sideways(int n, int count) => Math.Exp(0.016 * (n - (count - 1) / 2.0));

    /// <summary>A caption's last sentence where <see cref="Spread"/> left items out.</summary>
    public static string Remark(int count, string items, int most = MostSeries) =>
        count > most ? $" Shown are {most} of the {count} {items}, evenly chosen." : "";
}

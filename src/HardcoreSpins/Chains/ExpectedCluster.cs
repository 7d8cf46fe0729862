namespace HardcoreSpins;

/// <summary>
/// A rough mean cluster size, known before any simulation. It steers effort, and no estimate depends on its being right.
/// </summary>
internal static class ExpectedCluster
{
    // Measured on large XY lattices down to 0.62π; the Kosterlitz-Thouless form through those gives the rest.
    private static readonly (double DeltaOverPi, double Size)[] Paramagnet =
    [
        (0.58, 2.4e7), (0.59, 3.6e5), (0.60, 3e4), (0.61, 5400), (0.62, 1480), (0.64, 229), (0.66, 67), (0.70, 16),
        (0.75, 5.9), (0.80, 3.2), (0.90, 1.6), (1.00, 1),
    ];

    /// <summary>For forecasts only: a power is not rounded alike on all machines.</summary>
    public static double Size(Point point)
    {
        var critical = (1 - 0.45 * point.Model.DeltaOverPi) * Math.Pow(point.Size.Sites, 1 - Eta(point.Model) / 2);
        return Math.Max(1, 1 / (1 / critical + 1 / Limit(point)));
    }

    /// <summary>
    /// The size that clusters would have if the longer side went on for ever, in arithmetic that is exact everywhere.
    /// </summary>
    public static double Limit(Point point)
    {
        // On a strip, correlations end after W/πη rows.
        double width = Math.Min(point.Size.Width, point.Size.Length);
        return Math.Min(width * width / (2 * Eta(point.Model)), InThePlane(point.Model));
    }

    private static double Eta(Model model) => Math.Min(0.25, 0.79 * model.DeltaOverPi * model.DeltaOverPi);

    private static double InThePlane(Model model)
    {
        // Few states order a little more than XY spins at the same angle do.
        var delta = model.DeltaOverPi - (model.N is { } n ? 0.4 / n / n : 0);
        var above = Array.FindIndex(Paramagnet, entry => entry.DeltaOverPi >= delta);
        if (model.ForbidsDefects || above == 0)
            return double.PositiveInfinity;

        // The inverse fourth root of the size is nearly straight.
        var (low, high) = (Paramagnet[above - 1], Paramagnet[above]);
        var share = (delta - low.DeltaOverPi) / (high.DeltaOverPi - low.DeltaOverPi);
        var root = (1 - share) / Math.Sqrt(Math.Sqrt(low.Size)) + share / Math.Sqrt(Math.Sqrt(high.Size));
        return 1 / (root * root * root * root);
    }
}

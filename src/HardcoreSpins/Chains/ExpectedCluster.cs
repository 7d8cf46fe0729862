namespace HardcoreSpins;

/// <summary>
/// A rough mean cluster size, known before any simulation. It steers effort, and no estimate depends on its being right.
/// </summary>
internal static class ExpectedCluster
{
    /// <summary>The cluster sizes of <see cref="Geometry.ParamagnetAngles"/>.</summary>
    public static readonly double[] Landmarks = [4, 32, 256];

    // Measured on large square XY lattices down to 0.62π; the Kosterlitz-Thouless form through those gives the rest.
    private static readonly (double DeltaOverPi, double Size)[] Paramagnet =
    [
        (0.58, 2.4e7), (0.59, 3.6e5), (0.60, 3e4), (0.61, 5400), (0.62, 1480), (0.64, 229), (0.66, 67), (0.70, 16),
        (0.75, 5.9), (0.80, 3.2), (0.90, 1.6), (1.00, 1),
    ];

    /// <summary>
    /// Whether the spins are expected to order at some angle, as in three dimensions. A graph is taken to let them.
    /// </summary>
    public static bool CanOrder(Geometry geometry) => geometry.Dimensions == 3 || geometry.IsGraph;

    /// <summary>For forecasts only, so it may change.</summary>
    public static double Size(Point point)
    {
        if (CanOrder(point.Model.Geometry))
            return InBox(point);
        var critical = (1 - 0.45 * point.Model.DeltaOverPi) * Elementary.Pow(point.Sites, 1 - Eta(point.Model) / 2);
        return Math.Max(1, 1 / (1 / critical + 1 / Limit(point)));
    }

    /// <summary>
    /// The size that clusters would have if the longest side went on for ever, in arithmetic that is exact everywhere.
    /// </summary>
    public static double Limit(Point point)
    {
        var model = point.Model;
        var size = point.Size;
        if (model.PPrime == 1)
            return double.PositiveInfinity;
        if (model.Geometry.IsGraph)
            return FromLandmarks(model);
        if (size.Dimensions == 1)
            return OnLine(model);
        if (size.Dimensions == 3)
        {
            // A bar's correlations end after about as many planes as one plane has sites, and more the stiffer it is.
            double section = size.Sites / Math.Max(size.Width, Math.Max(size.Length, size.Height));
            var stiffness = Math.Max(1, 0.5 / (model.DeltaOverPi * model.DeltaOverPi));
            return Math.Min(stiffness * section * section, FromLandmarks(model));
        }

        // On a strip, correlations end after W/πη rows.
        double width = Math.Min(size.Width, size.Length);
        var hasOwnTable = model.Geometry == Geometry.Square && !model.IsVector;
        var unbounded = hasOwnTable ? FromSquareTable(model) : FromLandmarks(model);
        return Math.Min(model.Geometry.Basis.Count * width * width / (2 * Eta(model)), unbounded);
    }

    /// <summary>In three dimensions, in exact arithmetic: about L² at the transition, and a share of V below it.</summary>
    public static double InBox(Point point)
    {
        double sites = point.Sites;

        // The cube root, rounded down.
        var side = 1;
        while ((side + 1.0) * (side + 1) * (side + 1) <= sites)
            side++;
        var angles = point.Model.Geometry.ParamagnetAngles[point.Model.Components - 2];

        // The transition lies just below the last landmark.
        var order = Math.Sqrt(Math.Max(0, 1 - point.Model.DeltaOverPi / (angles[^1] - 0.003)));
        var ordered = 1.2 * side * side + 0.9 * sites * order * Math.Sqrt(order);
        return Math.Max(1, 1 / (1 / ordered + 1 / Limit(point)));
    }

    // A chain's correlations end after about 6/Δ² bonds, with Δ in radians. Further bonds beside those make it stiffer.
    private static double OnLine(Model model)
    {
        var chains = model.Geometry.MeanNeighbours / 2;
        var stiffness = Math.Max(1, 1.2 / (model.DeltaOverPi * model.DeltaOverPi * (model.Components - 1)));
        return chains * chains * model.Geometry.Basis.Count * stiffness;
    }

    // Some root of the inverse size is nearly straight in Δ: a high one where the size grows exponentially.
    private static double FromLandmarks(Model model)
    {
        if (model.ForbidsDefects)
            return double.PositiveInfinity;
        var squareRoots = model switch { _ when CanOrder(model.Geometry) => 0, { IsVector: true } => 4, _ => 2 };

        // At Δ = π every cluster is one spin. Beyond the last landmark, the last piece of the line goes on.
        double[] angles = [1, .. model.Geometry.ParamagnetAngles[model.Components - 2]];
        double[] sizes = [1, .. Landmarks];
        var next = Math.Min(angles.Count(angle => angle >= model.DeltaOverPi), angles.Length - 1);
        var share = (angles[next - 1] - model.DeltaOverPi) / (angles[next - 1] - angles[next]);
        var before = Root(1 / sizes[next - 1], squareRoots);
        var after = Root(1 / sizes[next], squareRoots);
        var inverse = Math.Max(0, (1 - share) * before + share * after);
        for (var root = 0; root < squareRoots; root++)
            inverse *= inverse;
        return 1 / inverse;

        static double Root(double value, int times) => times == 0 ? value : Root(Math.Sqrt(value), times - 1);
    }

    /// <summary>The exponent η of the correlations: that of spin waves, up to its value at the transition.</summary>
    private static double Eta(Model model) => Math.Min(0.25, 0.79 * model.RoomOverPi * model.RoomOverPi);

    private static double FromSquareTable(Model model)
    {
        // Few states order a little more than XY spins at the same angle do.
        var delta = model.DeltaOverPi - (model.N is { } n ? 0.4 / n / n : 0);
        var above = Array.FindIndex(Paramagnet, entry => entry.DeltaOverPi >= delta);
        if (model.ForbidsDefects || above == 0)
            return double.PositiveInfinity;

        // The inverse fourth root of the size is nearly straight.
        var low = Paramagnet[above - 1];
        var high = Paramagnet[above];
        var share = (delta - low.DeltaOverPi) / (high.DeltaOverPi - low.DeltaOverPi);
        var root = (1 - share) / Math.Sqrt(Math.Sqrt(low.Size)) + share / Math.Sqrt(Math.Sqrt(high.Size));
        return 1 / (root * root * root * root);
    }
}

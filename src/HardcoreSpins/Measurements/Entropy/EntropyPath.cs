using System.Numerics;

namespace HardcoreSpins;

/// <summary>
/// The rule by which the entropy's slope is integrated, from free spins down to a point's own window. A place on the path is the
/// window's width, as a share of all directions: Δ/π, or its like for a <see cref="SoftWindow"/>. Stored runs depend on the
/// nodes, so they never change.
/// </summary>
/// <remarks>
/// The room r is the width, scaled so that it is 1 for free spins and 0 where no configuration is left. The slope grows as 1/r in
/// a narrow window, while the transitions lie at wide ones. So this is a Gauss rule in x = ln r + 8r, which spreads the nodes
/// evenly in ln r at one end and in r at the other.
/// </remarks>
internal sealed class EntropyPath
{
    private const double LinearFactor = 8;

    private const int FewestNodes = 12, MostNodes = 96;

    // A longer path only adds a stretch on which the slope has no features.
    private const double LongestFeatures = 10;

    // The nodes for each unit of x grow with ln V up to these limits. A sharp transition needs so many times as many.
    private const double MostDensity = 4, MostDensityIfSharp = 6, SharpFactor = 2.5;

    public EntropyPath(Point point)
    {
        var model = point.Model;
        var rule = new GaussRule(NodeCount(point));
        var floor = NarrowestWidth(model);
        var length = LengthInX(model);
        var widths = new double[rule.Nodes.Count];
        var weights = new double[rule.Nodes.Count];
        for (var node = 0; node < widths.Length; node++)
        {
            var room = Bisection.InUnitInterval(X, X(1) - length * (1 - rule.Nodes[node]) / 2);
            var roomPerX = room / (1 + LinearFactor * room);
            widths[node] = floor + (1 - floor) * room;
            weights[node] = rule.Weights[node] * length * roomPerX * (1 - floor);
        }
        Widths = widths;
        Weights = weights;
    }

    /// <summary>At each node, beginning with the widest.</summary>
    public IReadOnlyList<double> Widths { get; }

    /// <summary>An integral over the width is the sum of these times the integrand at the nodes.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>Free spins need no path, and have no nodes.</summary>
    public static int NodeCount(Point point)
    {
        var model = point.Model;
        if (model.DeltaOverPi == 1)
            return 0;

        // A larger lattice rounds its transitions less, and its smaller errors let finer features show.
        var density = Math.Max(1, BitOperations.Log2((uint)point.Sites) / 2.0 - 1);
        density = MayHaveSharpTransition(model)
            ? SharpFactor * Math.Min(density, MostDensityIfSharp)
            : Math.Min(density, MostDensity);
        var length = Math.Min(LengthInX(model), LongestFeatures);
        return Math.Min(MostNodes, FewestNodes + (int)Math.Ceiling(density * length));
    }

    // The transitions of unfrustrated spins in the plane are gentle, unless the spins end up locked, or very many neighbours act
    // like a mean field.
    private static bool MayHaveSharpTransition(Model model) =>
        model.IsFrustrated || model.PPrime == 1 || model.Geometry is { Dimensions: 0 or 3 } or { MeanNeighbours: > 6 };

    // Three spins round a triangle need a third of the directions. Elsewhere no better bound than 0 is known.
    private static double NarrowestWidth(Model model) => model.IsFrustrated && model.Geometry.HasTriangles ? 1.0 / 3 : 0;

    private static double LengthInX(Model model)
    {
        var floor = NarrowestWidth(model);
        return X(1) - X((model.DeltaOverPi - floor) / (1 - floor));
    }

    private static double X(double room) => Elementary.Log(room) + LinearFactor * room;
}

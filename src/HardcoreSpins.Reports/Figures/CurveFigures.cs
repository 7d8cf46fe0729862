using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>The curves of the optional measurements.</summary>
internal static class CurveFigures
{
    public static Figure Correlation(SweepResults results)
    {
        var points = Measured(results.Points, CurveNames.Correlation);

        // A power law is straight on logarithmic axes, and a cylinder's exponential decay on a linear r.
        var onSquares = points.All(result => result.Point.Size.IsSquare);
        var series = Curves(points, CurveNames.Correlation, at => at.Y.Value > 2 * (at.Y.Error ?? 0));
        return new Figure(
            "correlation", "Spin correlation", new Axis("r", onSquares), [new Panel(new Axis("G(r)", IsLog: true), series)])
        {
            Caption =
                "Along the lattice's length, where G is at least two errors above 0." + Selection.Remark(points.Length, "points"),
        };
    }

    public static Figure HeightCorrelation(SweepResults results)
    {
        var points = Measured(results.Points, CurveNames.HeightCorrelation);
        var panel = new Panel(new Axis("⟨[h(r) − h(0)]²⟩"), Curves(points, CurveNames.HeightCorrelation, _ => true));
        return new Figure("height-correlation", "Height correlation", new Axis("r", IsLog: true), [panel])
        {
            Caption = "A rough surface rises as ln r until it feels the torus." + Selection.Remark(points.Length, "points"),
        };
    }

    /// <summary>One figure a model, since each has its own exponents.</summary>
    public static IEnumerable<Figure> ClusterCollapses(SweepResults results) =>
        Selection.Spread([.. results.Models.Where(model => Measured(model.Points, CurveNames.ClusterSizes).Length > 0)])
            .Select(Collapse);

    private static Figure Collapse(ModelResult model)
    {
        // Without a fit of the peak, hyperscaling gives both exponents from η; without that too, the clusters count as compact.
        var (fitted, fittedTau) = (model[Exponents.FractalDimension], model[Exponents.ClusterExponent]);
        var space = model.Model.Geometry.Dimensions;
        var dimension = fitted?.Value ?? (space + 2 - Math.Clamp(model.Eta?.Value ?? 2 - space, 2 - space, 2)) / 2;
        var tau = fittedTau?.Value ?? 1 + space / dimension;
        var points = Measured(model.Points, CurveNames.ClusterSizes);
        var series = Selection.Spread(points).Select((result, n) => Series.Data(n, Labels.Of(result.Point.Size),
            result.Curves[CurveNames.ClusterSizes].SelectMany(
                at => Mark.Of(at.X / Math.Pow(result.Point.Size.Sites, dimension / space),
                    at.Y.Scaled(Math.Pow(at.X, tau - 1))))).Joined());

        var assumed = FormattableString.Invariant($"\nAssumed: d_F = {dimension:0.###} and τ = {tau:0.###}");
        var exponents = (fitted, model.Eta) switch
        {
            (not null, _) => $"Fitted to the second peak: d_F = {fitted} and τ = {fittedTau}.\nAssumed: none."
                + TransitionFigures.Caveat(model.Fits[Exponents.FractalDimension]),
            (_, { } eta) => $"Fitted to χ: η = {eta}{(model.Phase == Phase.Critical ? "" : ", an effective slope")}."
                + $"{assumed}, by hyperscaling, since the peak could not be fitted."
                + TransitionFigures.Caveat(model.Fits[Exponents.Eta]),
            _ => $"Fitted: none.{assumed}, as for compact clusters.",
        };
        return new Figure(
            $"{SweepFigures.ClusterCollapse}-{model.Model.Key.Replace('/', '-')}", $"Cluster sizes of {model.Model}",
            new Axis("s/L^(d_F)"), [new Panel(new Axis("n*(s) s^(τ−1)"), [.. series])])
        {
            Caption = "n*(s) is the probability that a move reflects s spins." + Selection.Remark(points.Length, "sizes"),
        }.WithNote(exponents);
    }

    private static PointResult[] Measured(IEnumerable<PointResult> points, string curve) =>
        [.. points.Where(result => result.Curves.ContainsKey(curve))];

    private static Series[] Curves(PointResult[] points, string curve, Func<CurvePoint, bool> isShown) =>
    [
        .. Selection.Spread(points).Select((result, n) => Series.Data(n, Labels.Of(result.Point, points.Select(one => one.Point)),
            Thinned(result.Curves[curve]).Where(isShown).SelectMany(at => Mark.Of(at.X, at.Y))).Joined()),
    ];

    // Every short distance, and ever fewer of the long ones.
    private static IEnumerable<CurvePoint> Thinned(IReadOnlyList<CurvePoint> curve)
    {
        for (var i = 0; i < curve.Count; i += 1 + i / 64)
            yield return curve[i];
    }
}

using HardcoreSpins.Analysis;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>The distributions of cluster sizes at all lattice sizes, scaled onto one curve.</summary>
internal static class ClusterFigures
{
    /// <summary>One figure a model, since each has its own exponents.</summary>
    public static IEnumerable<Figure> Collapses(SweepResults results)
    {
        ModelResult[] measured = [.. results.Models.Where(model => MeasuredPoints(model).Length > 0)];
        return Selection.EvenlyChosen(measured).Select(Collapse);
    }

    private static PointResult[] MeasuredPoints(ModelResult model) =>
        CurveFigures.PointsWithCurve(model.Points, CurveNames.ClusterSizes);

    private static Figure Collapse(ModelResult model)
    {
        var dimensions = model.Model.Geometry.Dimensions;
        var fractalDimension = model[Exponents.FractalDimension]?.Value ?? FractalDimensionByHyperscaling(model);
        var tau = model[Exponents.ClusterExponent]?.Value ?? 1 + dimensions / fractalDimension;

        var points = MeasuredPoints(model);
        var name = $"{SweepFigures.ClusterCollapse}-{model.Model.Key.Replace('/', '-')}";
        var panel = new Panel(new Axis("n*(s) s^(τ−1)"), [.. Selection.EvenlyChosen(points).Select(SeriesOf)]);
        var figure = new Figure(name, $"Cluster sizes of {model.Model}", new Axis("s/L^(d_F)"), [panel])
        {
            Caption = "n*(s) is the probability that a move reflects s spins." + Captions.Omission(points.Length, "sizes"),
        };
        return figure.WithNote(NoteOnExponents(model, fractalDimension, tau));

        Series SeriesOf(PointResult result, int style)
        {
            var typicalSize = Math.Pow(result.Point.Size.Sites, fractalDimension / dimensions);
            var marks = result.Curves[CurveNames.ClusterSizes]
                .SelectMany(value => Mark.IfEstimated(value.X / typicalSize, value.Y.Scaled(Math.Pow(value.X, tau - 1))));
            return Series.Data(style, Labels.Of(result.Point.Size), marks).Joined();
        }
    }

    /// <summary>d_F = (d + 2 − η)/2, kept between d/2 and d. Without an η, the clusters count as compact: d_F = d.</summary>
    private static double FractalDimensionByHyperscaling(ModelResult model)
    {
        var dimensions = model.Model.Geometry.Dimensions;
        var etaOfCompactClusters = 2 - dimensions;
        var eta = Math.Clamp(model.Eta?.Value ?? etaOfCompactClusters, etaOfCompactClusters, 2);
        return (dimensions + 2 - eta) / 2;
    }

    /// <summary>Which of the exponents were fitted, and which assumed.</summary>
    private static string NoteOnExponents(ModelResult model, double fractalDimension, double tau)
    {
        if (model[Exponents.FractalDimension] is { } fitted)
        {
            return $"Fitted to the second peak: d_F = {fitted} and τ = {model[Exponents.ClusterExponent]}.\nAssumed: none."
                + Captions.Caveat(model.Fits[Exponents.FractalDimension]);
        }

        var assumed = Invariant($"Assumed: d_F = {fractalDimension:0.###} and τ = {tau:0.###}");
        if (model.Eta is not { } eta)
            return $"Fitted: none.\n{assumed}, as for compact clusters.";

        var qualifier = model.Phase == Phase.Critical ? "" : ", an effective slope";
        return $"Fitted to χ: η = {eta}{qualifier}.\n{assumed}, by hyperscaling, since the peak could not be fitted."
            + Captions.Caveat(model.Fits[Exponents.Eta]);
    }
}

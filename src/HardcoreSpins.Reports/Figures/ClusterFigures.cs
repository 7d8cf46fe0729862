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
        return Selection.EvenlyChosen(measured)
            .Select(model => model.Model.Geometry.Dimensions < 2 ? Unscaled(model) : Collapse(model));
    }

    private static PointResult[] MeasuredPoints(ModelResult model) =>
        CurveFigures.PointsWithCurve(model.Points, CurveNames.ClusterSizes);

    private static Figure Collapse(ModelResult model)
    {
        var dimensions = model.Model.Geometry.Dimensions;
        var fractalDimension = model[Exponents.FractalDimension]?.Value ?? FractalDimensionByHyperscaling(model);
        var tau = model[Exponents.ClusterExponent]?.Value ?? 1 + dimensions / fractalDimension;

        return Of(model, new Axis("s/L^(d_F)"), new Axis("n*(s) s^(τ−1)"), Scaled)
            .WithNote(NoteOnExponents(model, fractalDimension, tau));

        IEnumerable<Mark> Scaled(Point point, CurvePoint value)
        {
            var typicalSize = Math.Pow(point.Size.Sites, fractalDimension / dimensions);
            return Mark.IfEstimated(value.X / typicalSize, value.Y.Scaled(Math.Pow(value.X, tau - 1)));
        }
    }

    /// <summary>A graph has no length by which to scale them, and in one dimension they do not grow with it.</summary>
    private static Figure Unscaled(ModelResult model) =>
        Of(model, new Axis("s", IsLog: true), new Axis("n*(s)", IsLog: true), (_, value) => Mark.IfEstimated(value.X, value.Y));

    private static Figure Of(ModelResult model, Axis x, Axis y, Func<Point, CurvePoint, IEnumerable<Mark>> marksOf)
    {
        var points = MeasuredPoints(model);
        var panel = new Panel(y, [.. Selection.EvenlyChosen(points).Select(SeriesOf)]);
        var figure = new Figure(FigureNames.OfClusterCollapse(model.Model), "Cluster sizes", x, [panel])
        {
            Caption = "n*(s) is the probability that a move reflects s spins." + Captions.Omission(points.Length, "sizes"),
        };
        return figure.WithSubject(" of ", model.Model.Geometry, $"{model.Model}");

        Series SeriesOf(PointResult result, int style)
        {
            var marks = result.Curves[CurveNames.ClusterSizes].SelectMany(value => marksOf(result.Point, value));
            return Series.Data(style, Labels.Size(result.Point), marks).Joined();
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

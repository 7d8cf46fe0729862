using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>The correlation functions of the optional measurements, with a curve for each point.</summary>
internal static class CurveFigures
{
    // Short distances are all drawn. The step from one to the next grows by 1 after each stretch of this length.
    private const int DistancesPerStride = 64;

    public static Figure Correlation(SweepResults results)
    {
        var points = PointsWithCurve(results.Points, CurveNames.Correlation);

        // A power law is straight on logarithmic axes, and the exponential decay along a cylinder or a chain on a linear r.
        var x = new Axis("r", IsLog: points.All(result => result.Point.Size is { IsSquare: true, Dimensions: > 1 }));
        var series = SeriesByPoint(points, CurveNames.Correlation, IsClearlyPositive);
        return new Figure("correlation", "Spin correlation", x, [new Panel(new Axis("G(r)", IsLog: true), series)])
        {
            Caption = "Along the lattice's length, where G is at least two errors above 0."
                + Captions.Omission(points.Length, "points"),
        };

        static bool IsClearlyPositive(CurvePoint value) => value.Y.Value > 2 * (value.Y.Error ?? 0);
    }

    public static Figure HeightCorrelation(SweepResults results)
    {
        var points = PointsWithCurve(results.Points, CurveNames.HeightCorrelation);
        var series = SeriesByPoint(points, CurveNames.HeightCorrelation, isShown: _ => true);
        var panel = new Panel(new Axis("⟨[h(r) − h(0)]²⟩"), series);
        return new Figure("height-correlation", "Height correlation", new Axis("r", IsLog: true), [panel])
        {
            Caption = "A rough surface rises as ln r until it feels the torus." + Captions.Omission(points.Length, "points"),
        };
    }

    public static PointResult[] PointsWithCurve(IEnumerable<PointResult> points, string curve) =>
        [.. points.Where(result => result.Curves.ContainsKey(curve))];

    private static Series[] SeriesByPoint(PointResult[] points, string curve, Func<CurvePoint, bool> isShown)
    {
        return [.. Selection.EvenlyChosen(points).Select(SeriesOf)];

        Series SeriesOf(PointResult result, int style)
        {
            var label = Labels.Of(result.Point, among: points.Select(other => other.Point));
            var marks = Thinned(result.Curves[curve]).Where(isShown).SelectMany(value => Mark.IfEstimated(value.X, value.Y));
            return Series.Data(style, label, marks).Joined();
        }
    }

    private static IEnumerable<CurvePoint> Thinned(IReadOnlyList<CurvePoint> curve)
    {
        for (var i = 0; i < curve.Count; i += 1 + i / DistancesPerStride)
            yield return curve[i];
    }
}

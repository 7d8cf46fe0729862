using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>The clusters of one mirror, beside those of plain percolation in the plane.</summary>
internal static class PercolationFigures
{
    private const double PlainClusterDimension = 91.0 / 48;
    private const double PlainHullDimension = 7.0 / 4;

    // Pinson's values, on a square torus.
    private const double PlainWrapEither = 0.690474;
    private const double PlainWrapBoth = 0.351643;

    public static Figure Dimensions(SpinSystem system, SweepResults results)
    {
        var models = MeasuredModels(results);
        var isPlane = system.Geometry is { Dimensions: 2, IsConnected: true };
        Panel[] panels =
        [
            PanelOf("Cluster dimension", Observables.LargestCluster, PlainClusterDimension),
            PanelOf("Hull dimension", Observables.LargestHull, PlainHullDimension),
        ];

        // A graph has no length, and so no dimensions.
        const string Title = "Dimensions of the largest cluster and hull";
        return new Figure("percolation-dimensions", Title, Axis.Size, system.Geometry.IsGraph ? [] : panels)
        {
            Caption = "Each mark is the slope of the logarithm between two neighbouring sizes, and stands at their "
                + "geometric mean." + Captions.Omission(models.Length, "models"),
        };

        Panel PanelOf(string label, string observable, double plainValue) =>
            new(new Axis(label), SeriesByModel(models, observable, data => data.Zip(data.Skip(1), Slope)))
            {
                ReferenceLines = isPlane ? [PlainPercolation(plainValue)] : [],
            };
    }

    public static Figure Wrapping(SpinSystem system, SweepResults results)
    {
        var models = MeasuredModels(results);
        var isSquareTorus = system.Geometry.Shape == TorusShape.Square;
        Panel[] panels =
        [
            PanelOf("P(some side)", Observables.WrapEither, PlainWrapEither),
            PanelOf("P(every side)", Observables.WrapBoth, PlainWrapBoth),
        ];
        return new Figure("wrapping", "Wrapping probabilities", Axis.Size, panels)
        {
            Caption = "How often the clusters of one mirror wind round some side of the torus, and round every side."
                + Captions.Omission(models.Length, "models"),
        };

        Panel PanelOf(string label, string observable, double plainValue) =>
            new(new Axis(label), SeriesByModel(models, observable, data => data.Select(Mark.Of)))
            {
                ReferenceLines = isSquareTorus ? [PlainPercolation(plainValue)] : [],
            };
    }

    private static ModelResult[] MeasuredModels(SweepResults results) =>
        [.. results.Models.Where(model => model.Points.Any(point => point[Observables.LargestCluster] is not null))];

    private static ReferenceLine PlainPercolation(double value) => new(value, "plain percolation");

    /// <param name="marksOf">Makes a model's marks from the observable at each of its square sizes.</param>
    private static Series[] SeriesByModel(ModelResult[] models, string observable, Func<Datum[], IEnumerable<Mark>> marksOf)
    {
        var shown = Selection.EvenlyChosen(models);
        return [.. shown.Select(SeriesOf)];

        Series SeriesOf(ModelResult model, int style)
        {
            var label = Labels.Of(model.Model, among: shown.Select(other => other.Model));
            Datum[] data = [.. ModelFits.Data(model.Points.Where(point => point.Point.Size.IsSquare), observable)];
            return Series.Data(style, label, marksOf(data)).Joined();
        }
    }

    /// <summary>The slope of ln y against ln L between two sizes, at their geometric mean.</summary>
    private static Mark Slope(Datum small, Datum large)
    {
        var logSizeRatio = Math.Log(large.X / small.X);
        var logValueRatio = Math.Log(large.Y / small.Y);
        var error = double.Hypot(small.Error / small.Y, large.Error / large.Y);
        return new Mark(Math.Sqrt(small.X * large.X), logValueRatio / logSizeRatio, error / logSizeRatio);
    }
}

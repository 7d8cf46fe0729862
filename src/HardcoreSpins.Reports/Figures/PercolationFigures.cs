using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>The clusters of one mirror, beside those of plain percolation in the plane.</summary>
internal static class PercolationFigures
{
    private const string Plain = "plain percolation";
    private const double PlainCluster = 91.0 / 48, PlainHull = 7.0 / 4;

    // Pinson's values, on a square torus.
    private const double PlainEither = 0.690474, PlainBoth = 0.351643;

    public static Figure Dimensions(SpinSystem system, SweepResults results) => Of(
        "percolation-dimensions", "Dimensions of the largest cluster and hull", results, system.Geometry.Dimensions == 2,
        "Each mark is the slope of the logarithm between two neighbouring sizes, and stands at their geometric mean.",
        [
            ("Cluster dimension", Observables.LargestCluster, PlainCluster),
            ("Hull dimension", Observables.LargestHull, PlainHull),
        ],
        data => data.Zip(data.Skip(1), Slope));

    public static Figure Wrapping(SpinSystem system, SweepResults results) => Of(
        "wrapping", "Wrapping probabilities", results, system.Geometry is { Dimensions: 2, IsSlanted: false },
        "How often the clusters of one mirror wind round some side of the torus, and round every side.",
        [("P(some side)", Observables.WrapEither, PlainEither), ("P(every side)", Observables.WrapBoth, PlainBoth)],
        data => data.Select(datum => new Mark(datum.X, datum.Y, datum.Error)));

    private static Mark Slope(Datum small, Datum large)
    {
        var span = Math.Log(large.X / small.X);
        var error = double.Hypot(small.Error / small.Y, large.Error / large.Y);
        return new Mark(Math.Sqrt(small.X * large.X), Math.Log(large.Y / small.Y) / span, error / span);
    }

    private static Figure Of(
        string name, string title, SweepResults results, bool isPlainKnown, string caption,
        (string Label, string Observable, double Plain)[] quantities, Func<Datum[], IEnumerable<Mark>> marks)
    {
        ModelResult[] models =
            [.. results.Models.Where(model => model.Points.Any(point => point[Observables.LargestCluster] is not null))];
        var shown = Selection.Spread(models);
        var panels = quantities.Select(quantity =>
            new Panel(new Axis(quantity.Label), [.. shown.Select((model, n) => Curve(n, model, quantity.Observable))])
            {
                Levels = isPlainKnown ? [new Level(quantity.Plain, Plain)] : [],
            });
        return new Figure(name, title, Axis.Size, [.. panels])
        {
            Caption = caption + Selection.Remark(models.Length, "models"),
        };

        Series Curve(int n, ModelResult model, string observable) => Series.Data(
            n, Labels.Of(model.Model, shown.Select(one => one.Model)),
            marks([.. ModelFits.Data(model.Points.Where(point => point.Point.Size.IsSquare), observable)])).Joined();
    }
}

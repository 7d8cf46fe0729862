using HardcoreSpins.Analysis;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>The XY model near its Kosterlitz-Thouless transition.</summary>
internal static class TransitionFigures
{
    public static Figure Crossings(SweepResults results)
    {
        PointResult[] points =
            [.. results.Points.Where(result => result is { Point: { Model.IsClock: false, Size.IsSquare: true }, Bins: > 0 })];

        // ξ/L grows as 1/Δ at small angles, which would hide the crossing.
        PointResult[] near = [.. points.Where(result => result.Point.Model.DeltaOverPi is >= 0.5 and <= 0.6)];
        var shown = Angles(near) >= 3 ? near : Angles(points) >= 2 ? points : [];
        var sizes = shown.OrderBy(result => result.Point.Model.DeltaOverPi)
            .GroupBy(result => result.Point.Size.Length).OrderBy(size => size.Key).ToArray();
        return new Figure("crossings", "ξ/L and the Binder cumulant against Δ", new Axis("Δ / π"),
            [Panel("ξ / L", Observables.XiOverL, Universal.XiOverL), Panel("U", Observables.Binder, Universal.Binder)])
        {
            Caption = Invariant(
                $"XY model. The dashed lines are the values at the transition, {Universal.XiOverL} and {Universal.Binder}.")
                + Selection.Remark(sizes.Length, "sizes"),
        };

        static int Angles(PointResult[] points) => points.DistinctBy(result => result.Point.Model.DeltaOverPi).Count();

        Panel Panel(string label, string observable, double universal) => new(new Axis(label),
        [
            .. Selection.Spread(sizes).Select((size, n) => Series.Data(
                n, $"L = {size.Key}",
                size.SelectMany(result => Mark.Of(result.Point.Model.DeltaOverPi, result[observable]))).Joined()),
        ])
        { Levels = [new Level(universal, "at the transition")] };
    }

    public static Figure Flow(SweepResults results)
    {
        var fit = results[SweepFits.DeltaCFlow];
        var angles = fit.Flow?.Data.GroupBy(datum => datum.DeltaOverPi).OrderBy(angle => angle.Key).ToArray() ?? [];
        List<Series> values = [], residuals = [];
        foreach (var (n, angle) in Selection.Spread(angles).Index())
        {
            double Fitted(double size) => fit.Flow!.At(angle.Key, size);
            var series = Series.Data(
                n, Invariant($"Δ = {angle.Key:0.######}π"), angle.Select(datum => new Mark(datum.Size, datum.X, datum.Error)));
            var curve =
                Series.Curve(series.Label, angle.Min(datum => datum.Size), angle.Max(datum => datum.Size), Fitted, samples: 40);
            values.AddRange(series, curve with { Colour = series.Colour });
            var shift = Selection.Sideways(n, Math.Min(angles.Length, Selection.MostSeries));
            var misses = series.Marks.Select(mark => new Mark(mark.X * shift, 1e3 * (mark.Y - Fitted(mark.X)), 1e3 * mark.Error));
            residuals.Add(series with { Marks = [.. misses] });
        }

        return new Figure("flow", "Kosterlitz-Thouless flow of the stiffness", new Axis("L", IsLog: true),
            [
                new Panel(new Axis("πβ − 2"), values) { Levels = [new Level(0, "η = 1/4")] },
                Panel.Residuals("residual × 10³", residuals)
            ])
        {
            Caption = $"The stiffness β = 1/(2πη) that ξ/L gives at each size, and the fitted flow, with Δc/π = {fit.Estimate}"
                + (fit.SystematicError is { } systematic ? Invariant($" ± {systematic:g2} (systematic).") : ".")
                + Selection.Remark(angles.Length, "angles"),
        };
    }
}

using HardcoreSpins.Analysis;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>Continuous spins near their transition.</summary>
internal static class TransitionFigures
{
    public static Figure Crossings(SpinSystem system, SweepResults results)
    {
        PointResult[] points =
            [.. results.Points.Where(result => result is { Point: { Model.IsClock: false, Size.IsSquare: true }, Bins: > 0 })];
        var fit = system.HasOrderingTransition ? results[SweepFits.DeltaCScaling].Scaling : null;

        // ξ/L grows as 1/Δ at small angles, which would hide the crossing.
        var near = fit?.Data.Select(datum => datum.Source).ToArray() ?? Near(system, points);
        var shown = Angles(near) >= 3 ? near : Angles(points) >= 2 ? points : [];
        var sizes = shown.OrderBy(result => result.Point.Model.DeltaOverPi)
            .GroupBy(result => result.Point.Size.Length).OrderBy(size => size.Key).ToArray();
        var (xi, binder) = system.HasVortexTransition
            ? (Universal.XiOverLOn(system.Geometry), Universal.BinderOn(system.Geometry))
            : (fit?.CriticalXi.Value, fit?.CriticalBinder?.Value);
        var caption = fit is not null
            ? $"The points in the scaling window, and the fitted curves, with Δc = {results.Transitions[0].AngleText}. "
                + "The level lines are the fitted values there on an infinite lattice." + Caveat(results.Transitions[0])
            : system.HasVortexTransition
                ? Invariant($"XY model. The level lines are the values at the transition, {xi} and {binder}.")
                : "The curves of different sizes would cross or merge at a transition.";
        Panel[] panels =
        [
            Panel("ξ/L", Observables.XiOverL, xi, fit is null ? null : fit.Xi),
            Panel("U", Observables.Binder, binder, fit is null ? null : fit.Binder),
        ];
        return new Figure("crossings", "ξ/L and the Binder cumulant against Δ", new Axis("Δ/π"), panels)
        {
            Caption = caption + Selection.Remark(sizes.Length, "sizes"),
        };

        static int Angles(PointResult[] points) => points.DistinctBy(result => result.Point.Model.DeltaOverPi).Count();

        Panel Panel(string label, string observable, double? level, Func<double, int, double>? fitted) =>
            new(new Axis(label), [.. Selection.Spread(sizes).SelectMany((size, n) => Curve(n, size, observable, fitted))])
            {
                Levels = level is { } value ? [new Level(value, "at the transition")] : [],
            };
    }

    /// <summary>A caption's sentence on what is known to be wrong with an estimate.</summary>
    public static string Caveat(Transition transition) => Beware(transition.Caveat);

    /// <inheritdoc cref="Caveat(Transition)"/>
    public static string Caveat(Fit fit) => Beware(fit.Caveat);

    public static Figure Flow(SweepResults results)
    {
        var fit = results[SweepFits.DeltaCFlow];
        var angles = fit.Flow?.Data.GroupBy(datum => datum.DeltaOverPi).OrderBy(angle => angle.Key).ToArray() ?? [];
        List<Series> values = [], residuals = [];
        foreach (var (n, angle) in Selection.Spread(angles).Index())
        {
            double Fitted(double size) => fit.Flow!.At(angle.Key, size);
            var series = Series.Data(
                n, Labels.Angle(angle.Key), angle.Select(datum => new Mark(datum.Size, datum.X, datum.Error)));
            values.AddRange(series, series.Fitted(angle.Min(one => one.Size), angle.Max(one => one.Size), Fitted, samples: 40));
            var shift = Selection.Sideways(n, Math.Min(angles.Length, Selection.MostSeries));
            var misses = series.Marks.Select(mark => new Mark(mark.X * shift, 1e3 * (mark.Y - Fitted(mark.X)), 1e3 * mark.Error));
            residuals.Add(series with { Marks = [.. misses] });
        }

        return new Figure("flow", "Kosterlitz-Thouless flow of the stiffness", Axis.Size,
            [
                new Panel(new Axis("πβ − 2"), values) { Levels = [new Level(0, "η = 1/4")] },
                Panel.Residuals(residuals)
            ])
        {
            Caption = $"The stiffness β = 1/(2πη) that ξ/L gives at each size, and the fitted flow, with Δc/π = {fit.Estimate}"
                + (fit.SystematicError is { } systematic ? Invariant($" ± {systematic:g2} (systematic).") : ".")
                + Caveat(fit) + Selection.Remark(angles.Length, "angles"),
        };
    }

    private static string Beware(string caveat) => caveat == "" ? "" : $" Beware: {caveat}.";

    private static PointResult[] Near(SpinSystem system, PointResult[] points)
    {
        if (system == SpinSystem.SquareXY)
            return Array.FindAll(points, result => result.Point.Model.DeltaOverPi is >= 0.5 and <= 0.6);
        var angles = points.Where(result => result.XiOverL?.Value is > 0.4 and < 0.9)
            .Select(result => result.Point.Model.DeltaOverPi).ToHashSet();
        return system.HasVortexTransition || system.HasOrderingTransition
            ? Array.FindAll(points, result => angles.Contains(result.Point.Model.DeltaOverPi))
            : points;
    }

    private static Series[] Curve(int n, IGrouping<int, PointResult> size, string observable, Func<double, int, double>? fitted)
    {
        var data = Series.Data(
            n, $"L = {size.Key}", size.SelectMany(result => Mark.Of(result.Point.Model.DeltaOverPi, result[observable])));
        if (fitted is null || data.Marks.Count < 2)
            return [data.Joined()];
        return [data, data.Fitted(data.Marks[0].X, data.Marks[^1].X, delta => fitted(delta, size.Key), samples: 30)];
    }
}

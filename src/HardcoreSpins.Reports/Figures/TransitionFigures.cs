using HardcoreSpins.Analysis;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>Continuous spins near their transition.</summary>
internal static class TransitionFigures
{
    private const int CrossingCurveSamples = 30;
    private const int FlowCurveSamples = 40;

    // What counts as near the transition, where no fit has chosen a window: these Δ/π for the paper's system, and for others
    // the angles at which some size has such a ξ/L.
    private const double NearFromAngle = 0.5;
    private const double NearToAngle = 0.6;
    private const double NearFromXiOverL = 0.4;
    private const double NearToXiOverL = 0.9;

    public static Figure Crossings(SpinSystem system, SweepResults results)
    {
        var fit = system.HasOrderingTransition ? results[SweepFits.DeltaCScaling].Scaling : null;
        PointResult[] measured =
            [.. results.Points.Where(result => !result.Point.Model.IsClock && result.Point.Size.IsSquare && result.Bins > 0)];
        var near = fit?.Data.Select(datum => datum.Source).ToArray() ?? NearTransition(system, measured);
        var sizes = ChooseForCrossing(near, measured).OrderBy(result => result.Point.Model.DeltaOverPi)
            .GroupBy(result => result.Point.Size.Length).OrderBy(size => size.Key).ToArray();

        var criticalXi = system.HasUniversalValues ? Universal.XiOverLOn(system.Geometry) : fit?.CriticalXi.Value;
        var criticalBinder = system.HasUniversalValues ? Universal.BinderOn(system.Geometry) : fit?.CriticalBinder?.Value;

        // Where there is no ξ/L, χ takes its panel.
        var hasXi = system.HasWaves;
        Panel[] panels =
        [
            hasXi
                ? PanelOf("ξ/L", Observables.XiOverL, criticalXi, fit is null ? null : fit.Xi)
                : PanelOf("χ", Observables.Chi, criticalValue: null, fitted: null) with { Y = new Axis("χ", IsLog: true) },
            PanelOf("U", Observables.Binder, criticalBinder, fit is null ? null : fit.Binder),
        ];
        return new Figure("crossings", $"{panels[0].Y.Label} and the Binder cumulant against Δ", Axis.Angle, panels)
        {
            Caption = Caption() + Captions.Omission(sizes.Length, "sizes"),
        };

        Panel PanelOf(string label, string observable, double? criticalValue, Func<double, int, double>? fitted)
        {
            var series = Selection.EvenlyChosen(sizes).SelectMany((size, style) => SeriesOfSize(style, size, observable, fitted));
            return new Panel(new Axis(label), [.. series])
            {
                ReferenceLines = criticalValue is { } value ? [new ReferenceLine(value, "at the transition")] : [],
            };
        }

        string Caption()
        {
            if (fit is not null)
            {
                var transition = results.Transitions[0];
                return $"The points in the scaling window, and the fitted curves, with Δc = {transition.AngleText}. "
                    + "The level lines are the fitted values there on an infinite lattice." + Captions.Caveat(transition);
            }
            if (system.HasUniversalValues)
            {
                return "XY model. The level lines are the values at the transition, "
                    + Invariant($"{criticalXi} and {criticalBinder}.");
            }
            if (system.Geometry.FixedSize is not null)
                return "One graph has one size, and so no sharp transition.";
            return $"The curves of {(hasXi ? "" : "U of ")}different sizes would cross or merge at a transition.";
        }
    }

    public static Figure Flow(SweepResults results)
    {
        var fit = results[SweepFits.DeltaCFlow];
        var empty = new Figure("flow", "Kosterlitz-Thouless flow of the stiffness", Axis.Size, []);
        if (fit.Flow is not { } flow)
            return empty;

        var angles = flow.Data.GroupBy(datum => datum.DeltaOverPi).OrderBy(angle => angle.Key).ToArray();
        var shown = Selection.EvenlyChosen(angles);
        List<Series> values = [];
        List<Series> residuals = [];
        foreach (var (style, angle) in shown.Index())
        {
            var marks = angle.Select(datum => new Mark(datum.Size, datum.X, datum.Error));
            var series = Series.Data(style, Labels.Angle(angle.Key), marks);
            values.Add(series);
            values.Add(series.FittedCurve(size => flow.At(angle.Key, size), FlowCurveSamples));

            var shift = Selection.SidewaysShift(style, shown.Length);
            residuals.Add(series.WithEachMark(mark => mark.ResidualFrom(flow.At(angle.Key, mark.X)).ShiftedBy(shift)));
        }

        var systematic = fit.SystematicError is { } error ? Invariant($" ± {error:g2} (systematic)") : "";
        return empty with
        {
            Panels =
            [
                new Panel(new Axis("πβ − 2"), values) { ReferenceLines = [new ReferenceLine(0, "η = 1/4")] },
                Panel.Residuals(residuals),
            ],
            Caption = "The stiffness β = 1/(2πη) that ξ/L gives at each size, and the fitted flow, "
                + $"with Δc/π = {fit.Estimate}{systematic}." + Captions.Caveat(fit) + Captions.Omission(angles.Length, "angles"),
        };
    }

    // ξ/L grows as 1/Δ at small angles, which would hide the crossing. So the points near it are drawn alone, if they are enough.
    private static PointResult[] ChooseForCrossing(PointResult[] near, PointResult[] all)
    {
        if (AngleCount(near) >= 3)
            return near;
        return AngleCount(all) >= 2 ? all : [];

        static int AngleCount(PointResult[] points) => points.DistinctBy(result => result.Point.Model.DeltaOverPi).Count();
    }

    private static PointResult[] NearTransition(SpinSystem system, PointResult[] points)
    {
        if (system == SpinSystem.SquareXY)
            return Array.FindAll(points, result => result.Point.Model.DeltaOverPi is >= NearFromAngle and <= NearToAngle);
        if (!system.HasVortexTransition && !system.HasOrderingTransition)
            return points;

        var angles = points.Where(result => result.XiOverL?.Value is > NearFromXiOverL and < NearToXiOverL)
            .Select(result => result.Point.Model.DeltaOverPi).ToHashSet();
        return Array.FindAll(points, result => angles.Contains(result.Point.Model.DeltaOverPi));
    }

    /// <summary>One size's data against Δ, with the fitted curve, or joined by a line if there is none.</summary>
    /// <param name="fitted">The observable as a function of Δ/π and L.</param>
    private static Series[] SeriesOfSize(
        int style, IGrouping<int, PointResult> size, string observable, Func<double, int, double>? fitted)
    {
        var marks = size.SelectMany(result => Mark.IfEstimated(result.Point.Model.DeltaOverPi, result[observable]));
        var data = Series.Data(style, Labels.Size(size.First().Point), marks);
        if (fitted is null || data.Marks.Count < 2)
            return [data.Joined()];
        return [data, data.FittedCurve(deltaOverPi => fitted(deltaOverPi, size.Key), CrossingCurveSamples)];
    }
}

using HardcoreSpins.Analysis;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>The helicity modulus, its flow, and the angle at which that flow is critical.</summary>
internal static class HelicityFigures
{
    public static Figure Spectrum(SweepResults results)
    {
        PointResult[] largest =
        [
            .. results.Models.Select(model => model.Points.LastOrDefault(point => point.Curves.ContainsKey(CurveNames.Helicity)))
                .OfType<PointResult>(),
        ];
        var series = Selection.Spread(largest).Select((point, n) => Series.Data(
            n, Labels.Of(point.Point, largest.Select(one => one.Point)),
            point.Curves[CurveNames.Helicity].SelectMany(at => Mark.Of(at.X, at.Y))).Joined());
        return new Figure("helicity", "Helicity modulus", new Axis("k", IsLog: true),
            [new Panel(new Axis("β(k)"), [.. series]) { Levels = [new Level(Universal.Stiffness, "η = 1/4")] }])
        {
            Caption = "The stiffness at the wave number k, as measured at each model's largest size."
                + Selection.Remark(largest.Length, "models"),
        };
    }

    public static Figure Flow(SweepResults results)
    {
        (Model Model, HelicitySolution Solution)[] flows =
        [
            .. from result in results.Models
               let solution = result.Fits.GetValueOrDefault(Exponents.CriticalMargin)?.Helicity
               where solution is not null && !result.Model.ForbidsDefects
               select (result.Model, solution),
        ];
        List<Series> values = [], residuals = [];
        foreach (var (n, (model, solution)) in Selection.Spread(flows).Index())
        {
            Mark[] marks = [.. solution.Data.Select(datum => new Mark(datum.Scale, datum.X, datum.Error, $"L = {datum.Size}"))];
            var series = Series.Data(n, Labels.Of(model, flows.Select(flow => flow.Model)), marks);
            values.AddRange(series, series.Fitted(marks.Min(one => one.X), marks.Max(one => one.X), solution.At, samples: 30));
            residuals.Add(series with { Marks = [.. marks.Select(mark => mark with { Y = Miss(mark), Error = 0 })] });

            double Miss(Mark mark) => (mark.Y - solution.At(mark.X)) / mark.Error;
        }
        return new Figure("helicity-flow", "Flow of the helicity modulus", new Axis("L/(2πn)", IsLog: true),
            [
                new Panel(new Axis("πβ − 2"), values) { Levels = [new Level(0, "η = 1/4")] },
                Panel.Residuals(residuals, "Residual/error"),
            ])
        {
            Caption = "Bands of waves n at all sizes L, less the corrections of the lattice and the torus, and each model's "
                + "fitted flow. The errors are those of the transverse spectrum, and are correlated within a size."
                + Selection.Remark(flows.Length, "models"),
        };
    }

    public static Figure Margins(SweepResults results)
    {
        var fit = results.Fits.FirstOrDefault(one => one.Name == SweepFits.DeltaCHelicity);
        var figure = new Figure("critical-margin", "The critical margin against Δ", new Axis("Δ/π"), []);
        if (fit?.Margins is not var (data, at))
            return figure;
        var series = Series.Data(0, "each angle's flow", data.Select(datum => new Mark(datum.X, datum.Y, datum.Error)));
        var curve = Series.Curve("polynomial", data.Min(datum => datum.X), data.Max(datum => datum.X), at, samples: 30);
        Mark[] misses = [.. data.Select(datum => new Mark(datum.X, 1e3 * (datum.Y - at(datum.X)), 1e3 * datum.Error))];
        return figure with
        {
            Panels =
            [
                new Panel(new Axis("Critical margin"), [series, curve]) { Levels = [new Level(0)] },
                Panel.Residuals([series with { Marks = misses }]),
            ],
            Caption = "The margin is positive where vortices stay bound. "
                + Invariant($"It is 0 at Δc/π = {fit.Estimate} ± {fit.SystematicError:g2} (systematic).")
                + TransitionFigures.Caveat(fit),
        };
    }
}

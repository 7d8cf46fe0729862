using HardcoreSpins.Analysis;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>The helicity modulus, its flow, and the angle at which that flow is critical.</summary>
internal static class HelicityFigures
{
    private const int CurveSamples = 30;

    public static Figure Spectrum(SweepResults results)
    {
        PointResult[] largest = [.. results.Models.Select(LargestMeasured).OfType<PointResult>()];
        var panel = new Panel(new Axis("β(k)"), [.. Selection.EvenlyChosen(largest).Select(SeriesOf)])
        {
            ReferenceLines = [new ReferenceLine(Universal.Stiffness, "η = 1/4")],
        };
        return new Figure("helicity", "Helicity modulus", new Axis("k", IsLog: true), [panel])
        {
            Caption = "The stiffness at the wave number k, as measured at each model's largest size."
                + Captions.Omission(largest.Length, "models"),
        };

        static PointResult? LargestMeasured(ModelResult model) =>
            model.Points.LastOrDefault(point => point.Curves.ContainsKey(CurveNames.Helicity));

        Series SeriesOf(PointResult result, int style)
        {
            var label = Labels.Of(result.Point, among: largest.Select(other => other.Point));
            var marks = result.Curves[CurveNames.Helicity].SelectMany(value => Mark.IfEstimated(value.X, value.Y));
            return Series.Data(style, label, marks).Joined();
        }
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
        List<Series> values = [];
        List<Series> residuals = [];
        foreach (var (style, (model, solution)) in Selection.EvenlyChosen(flows).Index())
        {
            var marks = solution.Data.Select(datum => new Mark(datum.Scale, datum.X, datum.Error, $"L = {datum.Size}"));
            var series = Series.Data(style, Labels.Of(model, among: flows.Select(flow => flow.Model)), marks);
            values.Add(series);
            values.Add(series.FittedCurve(solution.At, CurveSamples));
            residuals.Add(series.WithEachMark(mark => mark with { Y = (mark.Y - solution.At(mark.X)) / mark.Error, Error = 0 }));
        }

        Panel[] panels =
        [
            new Panel(new Axis("πβ − 2"), values) { ReferenceLines = [new ReferenceLine(0, "η = 1/4")] },
            Panel.Residuals(residuals, "Residual/error"),
        ];
        return new Figure("helicity-flow", "Flow of the helicity modulus", new Axis("L/(2πn)", IsLog: true), panels)
        {
            Caption = "Bands of waves n at all sizes L, less the corrections of the lattice and the torus, and each model's "
                + "fitted flow. The errors are those of the transverse spectrum, and are correlated within a size."
                + Captions.Omission(flows.Length, "models"),
        };
    }

    public static Figure Margins(SweepResults results)
    {
        var empty = new Figure("critical-margin", "The critical margin against Δ", Axis.Angle, []);
        var fit = results.Fits.FirstOrDefault(candidate => candidate.Name == SweepFits.DeltaCHelicity);
        if (fit?.Margins is not var (data, polynomial))
            return empty;

        var series = Series.Data(0, "each angle's flow", data.Select(Mark.Of));
        var curve = Series.Curve("polynomial", data.Min(datum => datum.X), data.Max(datum => datum.X), polynomial, CurveSamples);
        var residuals = series.WithEachMark(mark => mark.ResidualFrom(polynomial(mark.X)));
        return empty with
        {
            Panels =
            [
                new Panel(new Axis("Critical margin"), [series, curve]) { ReferenceLines = [new ReferenceLine(0)] },
                Panel.Residuals([residuals]),
            ],
            Caption = "The margin is positive where vortices stay bound. "
                + Invariant($"It is 0 at Δc/π = {fit.Estimate} ± {fit.SystematicError:g2} (systematic).")
                + Captions.Caveat(fit),
        };
    }
}

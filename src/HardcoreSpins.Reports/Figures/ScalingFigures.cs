using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>An observable against L for each model, with its power law and the residuals.</summary>
internal static class ScalingFigures
{
    public static Figure Susceptibility(SpinSystem system, SweepResults results, bool clock) => Of(
        clock ? "susceptibility-clock" : system == SpinSystem.SquareXY ? "susceptibility-xy" : "susceptibility",
        $"Susceptibility of the {(clock ? "clock" : system.SpinsName)} models", "χ/L²",
        results.Models.Where(result => result.Model.IsClock == clock), Observables.Chi, Exponents.Eta, sizePower: -2);

    public static Figure BondSusceptibility(SweepResults results) => Of(
        "bond-susceptibility", "Bond susceptibility", "χ_b",
        results.Models, Observables.ChiBond, Exponents.BondExponent, sizePower: 0);

    private static Figure Of(
        string name, string title, string label, IEnumerable<ModelResult> models, string observable, string exponent,
        int sizePower)
    {
        ModelResult[] measured = [.. models.Where(model => Sizes(model) > 0)];

        // Where each size has angles of its own, lone marks would crowd out the models that have a slope.
        if (measured.Length > Selection.MostSeries)
            measured = Array.FindAll(measured, model => Sizes(model) > 1);
        var shown = Selection.Spread(measured);
        List<Series> values = [], residuals = [];
        foreach (var (n, model) in shown.Index())
        {
            var law = model.Fits.GetValueOrDefault(exponent)?.Law;
            var marks = model.Points.Where(result => result.Point.Size.IsSquare)
                .SelectMany(result => Mark.Of(
                    result.Point.Size.Length, result[observable]?.Scaled(Scale(result.Point.Size.Length)), $"{result.Point}"))
                .ToLookup(mark => law is null || law.Data.Any(datum => datum.X == mark.X));
            var series = Series.Data(n, Labels.Of(model.Model, shown.Select(one => one.Model)), marks[true]);
            values.AddRange(series, series with { Marks = [.. marks[false]], IsHollow = true });
            if (law is null)
                continue;
            values.Add(series.Fitted(law.Data[0].X, law.Data[^1].X, size => law.At(size) * Scale(size)));

            // A paramagnet misses its line by so much that no other residual could be seen beside it.
            if (law.Data.Count > 2
                && (model.Phase != Phase.Paramagnetic || shown.All(other => other.Phase == Phase.Paramagnetic)))
            {
                var shift = Selection.Sideways(n, shown.Length);
                residuals.Add(
                    series with { Marks = [.. law.Data.Select(datum => Residual(datum, law) with { X = datum.X * shift })] });
            }
        }

        return new Figure(name, title, Axis.Size, [new Panel(new Axis(label, IsLog: true), values), Panel.Residuals(residuals)])
        {
            Caption = "Lines are the fitted power laws, and hollow sizes are not in the fit. Residuals are ln(data/fit), "
                + "spread sideways to be told apart." + Selection.Remark(measured.Length, "models"),
        };

        int Sizes(ModelResult model) => model.Points.Count(p => p.Point.Size.IsSquare && p[observable] is not null);
        double Scale(double size) => Math.Pow(size, sizePower);
    }

    /// <summary>ln(data/fit) × 10³.</summary>
    public static Mark Residual(Datum datum, PowerLaw law) =>
        new(datum.X, 1e3 * Math.Log(datum.Y / law.At(datum.X)), 1e3 * datum.Error / datum.Y);
}

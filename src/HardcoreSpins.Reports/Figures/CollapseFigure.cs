using HardcoreSpins.Analysis;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>The sizes of a continuous transition on one curve.</summary>
internal static class CollapseFigure
{
    public static Figure Of(SweepResults results)
    {
        var empty = new Figure("collapse", "Finite-size scaling", new Axis("L^(1/ν) (Δ − Δc)/π"), []);
        if (results[SweepFits.DeltaCScaling].Scaling is not { } fit)
            return empty;

        var transition = results.Transitions[0];
        var sizes = fit.Data.GroupBy(datum => datum.Size).OrderBy(size => size.Key).ToArray();
        var figure = empty with
        {
            Panels =
            [
                new Panel(new Axis("ξ/L"), SeriesBySize(datum => datum.Source.XiOverL)),
                new Panel(new Axis("χ/L^(2−η)"), SeriesBySize(ScaledChi)),
                Panel.Residuals(SeriesBySize(ResidualOfXi)) with { Height = 0.6 },
            ],
            Caption = "The data as measured, so what still parts the sizes is corrections to scaling. The fit includes them, "
                + "and the residuals are ln(data/fit) of ξ/L." + Captions.Omission(sizes.Length, "sizes"),
        };
        return figure.WithNote(NoteOn(transition, fit.Form.Omega));

        double ScalingVariable(ScalingDatum datum) =>
            (datum.DeltaOverPi - fit.CriticalAngle.Value) * Math.Pow(datum.Size, fit.ThermalExponent.Value);

        Estimate? ScaledChi(ScalingDatum datum) =>
            transition.Eta is { } eta ? datum.Source.Chi?.Scaled(Math.Pow(datum.Size, eta.Value - 2)) : null;

        Estimate? ResidualOfXi(ScalingDatum datum)
        {
            var residual = datum.LogXi.Value - Math.Log(fit.Xi(datum.DeltaOverPi, datum.Size));
            return new Estimate(Panel.ResidualScale * residual, Panel.ResidualScale * datum.LogXi.Error);
        }

        Series[] SeriesBySize(Func<ScalingDatum, Estimate?> valueOf) =>
        [
            .. Selection.EvenlyChosen(sizes).Select((size, style) => Series.Data(
                style, $"L = {size.Key}", size.SelectMany(datum => Mark.IfEstimated(ScalingVariable(datum), valueOf(datum))))),
        ];
    }

    private static string NoteOn(Transition transition, double omega)
    {
        var eta = transition.Eta is null ? "" : $", η = {transition.Eta}";
        return $"Fitted: Δc = {transition.AngleText}, ν = {transition.Nu}{eta}.\n"
            + Invariant($"Assumed: ω = {omega}, the exponent of the leading correction.")
            + Captions.Caveat(transition);
    }
}

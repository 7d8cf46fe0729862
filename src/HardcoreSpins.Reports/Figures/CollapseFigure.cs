using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>The sizes of a continuous transition on one curve.</summary>
internal static class CollapseFigure
{
    public static Figure Of(SweepResults results)
    {
        var figure = new Figure("collapse", "Finite-size scaling", new Axis("L^(1/ν) (Δ − Δc)/π"), []);
        if (results[SweepFits.DeltaCScaling].Scaling is not { } fit)
            return figure;
        var transition = results.Transitions[0];
        var sizes = fit.Data.GroupBy(datum => datum.Size).OrderBy(size => size.Key).ToArray();

        var xi = BySize(datum => datum.Source.XiOverL);
        var chi =
            BySize(datum => transition.Eta is var (eta, _) ? datum.Source.Chi?.Scaled(Math.Pow(datum.Size, eta - 2)) : null);
        var misses = BySize(datum =>
            new Estimate(1e3 * (datum.LogXi.Value - Math.Log(fit.Xi(datum.DeltaOverPi, datum.Size))), 1e3 * datum.LogXi.Error));
        var note = $"Fitted: Δc = {transition.AngleText}, ν = {transition.Nu}"
            + (transition.Eta is null ? "" : $", η = {transition.Eta}")
            + FormattableString.Invariant($".\nAssumed: ω = {fit.Form.Omega}, the exponent of the leading correction.")
            + TransitionFigures.Caveat(transition);
        return (figure with
        {
            Panels =
            [
                new Panel(new Axis("ξ/L"), xi),
                new Panel(new Axis("χ/L^(2−η)"), chi),
                Panel.Residuals(misses) with { Height = 0.6 },
            ],
            Caption = "The data as measured, so what still parts the sizes is corrections to scaling. The fit includes them, "
                + "and the residuals are ln(data/fit) of ξ/L." + Selection.Remark(sizes.Length, "sizes"),
        }).WithNote(note);

        Series[] BySize(Func<ScalingDatum, Estimate?> value) =>
        [
            .. Selection.Spread(sizes).Select((size, n) => Series.Data(n, $"L = {size.Key}", size.SelectMany(datum => Mark.Of(
                (datum.DeltaOverPi - fit.CriticalAngle.Value) * Math.Pow(datum.Size, fit.ThermalExponent.Value), value(datum))))),
        ];
    }
}

using static HardcoreSpins.Analysis.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// η from χ at fixed ξ/L: ln χ = (2 − η) ln L + a function of ξ/L, with corrections. It needs neither Δc nor ν, and the noise
/// that χ shares with ξ/L, which is most of it, moves a point along the curve and not off it.
/// </summary>
internal sealed record SusceptibilityScaling(Estimate Eta, Quality Quality, int Count)
{
    // χ has a factor that is smooth in Δ, and changes over about a tenth of π.
    private const double TiltWidth = 10;

    /// <summary>Over the data of a fit of ξ/L, and in its form. Null where too few of them have a χ.</summary>
    public static SusceptibilityScaling? Of(ScalingSolution solution)
    {
        var data = Array.FindAll(solution.Data, datum => datum.LogChi is not null);
        if (!ScalingSolution.IsEnough(data))
            return null;
        var terms = solution.Form.Terms();
        double[] widths = [.. terms.Select(term => term.Width), TiltWidth * solution.Form.Latitude, double.PositiveInfinity];
        var (logXi, angle) = (solution.CriticalLogXi.Value, solution.CriticalAngle.Value);
        double[][] rows =
        [
            .. data.Select(d =>
                (double[])[.. terms.Select(term => term.At(X(d), d.Size)), d.DeltaOverPi - angle, Log(d.Size)]),
        ];

        // The weights depend on the curve's slope, which a first fit gives well enough.
        if (Fitted(_ => 0) is not { } rough
            || Fitted(d => terms.Select((term, k) => rough.Parameters[k] * term.SlopeAt(X(d), d.Size)).Sum()) is not { } fit)
            return null;
        return new(fit[widths.Length - 1].Scaled(-1, offset: 2), Quality.Of(fit, widths), data.Length);

        double X(ScalingDatum datum) => datum.LogXi.Value - logXi;

        Regression? Fitted(Func<ScalingDatum, double> slope)
        {
            var errors = Array.ConvertAll(data, datum => ErrorOffTheCurve(datum, slope(datum)));
            return Regression.Linear(
                data.Length + widths.Length, widths.Length,
                (i, k) => i < data.Length ? rows[i][k] / errors[i] : i - data.Length == k ? 1 / widths[k] : 0,
                i => i < data.Length ? data[i].LogChi!.Value.Value / errors[i] : 0);
        }
    }

    private static double ErrorOffTheCurve(ScalingDatum datum, double slope)
    {
        var ((_, error, rho), along) = (datum.LogChi!.Value, slope * datum.LogXi.Error);
        return Math.Sqrt(error * error - 2 * rho * error * along + along * along);
    }
}

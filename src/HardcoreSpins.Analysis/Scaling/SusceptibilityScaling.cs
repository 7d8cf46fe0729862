using static HardcoreSpins.Elementary;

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

        // The parameters are the coefficients of the terms, the tilt with Δ, and last 2 − η.
        double[] widths = [.. terms.Select(term => term.Width), TiltWidth * solution.Form.WidthFactor, double.PositiveInfinity];
        var logXi = solution.CriticalLogXi.Value;
        var angle = solution.CriticalAngle.Value;
        var rows = Array.ConvertAll(data, RowOf);

        // The weights depend on the curve's slope, which a first fit gives well enough.
        if (Fitted(_ => 0) is not { } rough)
            return null;
        if (Fitted(datum => SlopeOf(rough, datum)) is not { } fit)
            return null;
        var noises = Array.ConvertAll(data, datum => NoiseOffTheCurve(datum, SlopeOf(rough, datum)));
        fit = fit with { RowCovariance = SampleNoise.Covariance(noises) };
        return new(fit[widths.Length - 1].Scaled(-1, offset: 2), Quality.Of(fit, widths), data.Length);

        double X(ScalingDatum datum) => datum.LogXi.Value - logXi;

        double[] RowOf(ScalingDatum datum) =>
            [.. terms.Select(term => term.At(X(datum), datum.Size)), datum.DeltaOverPi - angle, Log(datum.Size)];

        double SlopeOf(Regression curve, ScalingDatum datum) =>
            terms.Select((term, k) => curve.Parameters[k] * term.SlopeAt(X(datum), datum.Size)).Sum();

        // After the data comes a row 0 ± width for each parameter.
        Regression? Fitted(Func<ScalingDatum, double> slope)
        {
            var errors = Array.ConvertAll(data, datum => ErrorOffTheCurve(datum, slope(datum)));
            return Regression.Linear(data.Length + widths.Length, widths.Length, Design, Observed);

            double Design(int i, int k)
            {
                if (i < data.Length)
                    return rows[i][k] / errors[i];
                return i - data.Length == k ? 1 / widths[k] : 0;
            }

            double Observed(int i) => i < data.Length ? data[i].LogChi!.Value.Value / errors[i] : 0;
        }
    }

    private static SampleNoise? NoiseOffTheCurve(ScalingDatum datum, double slope)
    {
        var chi = datum.LogChi!.Value;
        var unit = ErrorOffTheCurve(datum, slope);
        return SampleNoise.Sum(chi.Error / unit, chi.Noise, -slope * datum.LogXi.Error / unit, datum.LogXi.Noise);
    }

    private static double ErrorOffTheCurve(ScalingDatum datum, double slope)
    {
        var (_, error, rho) = datum.LogChi!.Value;
        var along = slope * datum.LogXi.Error;
        return Math.Sqrt(error * error - 2 * rho * error * along + along * along);
    }
}

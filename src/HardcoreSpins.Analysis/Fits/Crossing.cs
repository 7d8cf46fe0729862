using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>The angle at which an observable falls through its universal value, at the largest size where it does.</summary>
internal static class Crossing
{
    public const string Bias = "biased high: a crossing falls to the transition only as 1/ln L";

    // Within this many π of the transition ξ/L and U are straight to about a tenth of their change; further out they bend.
    private const double Reach = 0.0101;

    // Between two angles that lie further apart, nothing is interpolated.
    private const double WidestGap = 0.0501;

    // The curve must fall by this many errors.
    private const double Sigmas = 3;

    public static Fit Of(string name, string observable, double universal, PointResult[] points, FitSettings settings)
    {
        var sizes = ModelFits.Sizes(points, settings.MinSize, settings)
            .GroupBy(result => result.Point.Size.Length).OrderByDescending(size => size.Key);
        foreach (var size in sizes)
        {
            PointResult[] measured =
                [.. size.Where(result => result[observable]?.Error > 0).OrderBy(result => result.Point.Model.DeltaOverPi)];
            var excess = Array.ConvertAll(
                measured, result => Datum.Of(result.Point.Model.DeltaOverPi, result[observable]?.Scaled(1, -universal))!.Value);
            var noises = Array.ConvertAll(measured, result => result.SampleNoises.GetValueOrDefault(observable));
            if (Root(name, excess, noises) is not var (fit, slope, angles))
                continue;
            return fit with
            {
                Note = Invariant($"L = {size.Key}"),
                Bias = Bias,
                MostBias = Universal.MostExcess(size.Key) / slope,
                Flags = size.Where(result => angles.Contains(result.Point.Model.DeltaOverPi)).FlagsFor(observable),
            };
        }
        return Fit.LeftOut(name, Invariant($"needs XY angles at most {WidestGap:0.##}pi apart on clearly opposite sides of ")
            + Invariant($"{observable} = {universal} at one size from {settings.MinSize} up (fit.min-size)"));
    }

    private static (Fit Fit, double Slope, double[] Angles)? Root(string name, Datum[] excess, SampleNoise?[] noises)
    {
        // Noise can change the sign several times. The number of values above 0 says where a falling curve would have changed it.
        var above = excess.Count(datum => datum.Y > 0);
        if (above == 0 || above == excess.Length || excess[above].X - excess[above - 1].X > WidestGap)
            return null;

        var low = excess[above - 1].X;
        var high = excess[above].X;
        var middle = (low + high) / 2;

        // It always includes the two angles beside the change of sign.
        var reach = Math.Max(Reach, 0.501 * (high - low));
        var used = Array.FindAll(excess, datum => Math.Abs(datum.X - middle) <= reach);
        var near = Array.ConvertAll(used, datum => datum with { X = datum.X - middle });

        // A parabola where there are angles to spare, since precise data resolve the bend.
        var degree = near.DistinctBy(datum => datum.X).Count() >= 4 ? 2 : 1;
        var fit = LinearFit.Polynomial(near, degree);
        if (SampleNoise.Covariance([.. noises.Where((_, i) => Math.Abs(excess[i].X - middle) <= reach)]) is { } covariance)
            fit = fit?.WithCorrelatedData(near, covariance);
        if (fit is null || fit[1].Value + Sigmas * fit[1].Error >= 0)
            return null;

        // The falling root of ax² + bx + c, in a form that also holds for a = 0.
        var a = degree == 2 ? fit[2].Value : 0;
        var b = fit[1].Value;
        var c = fit[0].Value;
        var slope = Math.Sqrt(b * b - 4 * a * c);
        var root = 2 * c / (slope - b);
        if (!(slope > 0 && Math.Abs(root) <= reach))
            return null;
        var error = fit.ErrorOf([.. fit.Parameters.Select((_, k) => Math.Pow(root, k))]) / slope;
        var found = new Fit(name, new Estimate(middle + root, error)) { Chi2PerDof = fit.Chi2PerDof, Count = near.Length };
        return (found, slope, Array.ConvertAll(used, datum => datum.X));
    }
}

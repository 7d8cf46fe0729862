using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Extrapolates exact values at finite widths, by polynomials in 1/W² through the widest ones. The error is that of the
/// truncation: twice the larger of what the last order changed, and of what wider cylinders could still change.
/// </summary>
internal sealed class WidthSeries(IReadOnlyList<int> widths, IReadOnlyList<double> values)
{
    private const int MostPoints = 7;

    // What rounding in the eigenvalues can become in a high order.
    private const double Rounding = 1e-11;

    /// <summary>The value at infinite width; null for fewer than two widths.</summary>
    public (Estimate Estimate, int Points)? Limit() => Best(curve => curve.Interpolate(0), fewestPoints: 1);

    /// <summary>The coefficient of 1/W²; null for fewer than three widths.</summary>
    public (Estimate Estimate, int Points)? Slope() => Best(curve => curve.Differentiate(0), fewestPoints: 2);

    private (Estimate, int)? Best(Func<IInterpolation, double> read, int fewestPoints)
    {
        var count = widths.Count;
        if (count <= fewestPoints)
            return null;

        // If what is left falls at least as 1/W², it is at most this many times the change from the width before.
        double last = widths[^1];
        double before = widths[^2];
        var remainder = Math.Max(1, before * before / (last * last - before * before));
        var mostPoints = Math.Min(MostPoints, count - 1);
        return Enumerable.Range(fewestPoints, mostPoints - fewestPoints + 1)
            .Select(points => (Estimate: WithError(points), points)).MinBy(order => order.Estimate.Error);

        Estimate WithError(int points)
        {
            var value = Through(points, count);
            var neighbouringOrder = points > fewestPoints ? points - 1 : points + 1;
            var ofOrder = Math.Abs(value - Through(neighbouringOrder, count));
            var ofWidth = remainder * Math.Abs(value - Through(points, count - 1));
            return new Estimate(value, Math.Max(2 * Math.Max(ofOrder, ofWidth), Rounding * Math.Abs(value)));
        }

        // From the polynomial through the last few of the first `end` widths.
        double Through(int points, int end) => read(Interpolate.Polynomial(
            widths.Take((end - points)..end).Select(width => 1.0 / (width * width)), values.Take((end - points)..end)));
    }
}

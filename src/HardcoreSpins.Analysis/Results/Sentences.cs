using System.Globalization;
using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>The parts that the notes of all fits share.</summary>
internal static class Sentences
{
    public static string Joined(params IEnumerable<string> parts) => string.Join("; ", parts.Where(part => part != ""));

    public static string Caveat(string bias, Warnings flags) =>
        Joined(bias, flags == Warnings.None ? "" : "flags: " + string.Join(' ', flags.Names()));

    public static string Angles(double from, double to) => Invariant($"from {from:0.######}pi to {to:0.######}pi");

    public static string Angles(IEnumerable<double> angles) => "delta " + Angles(angles.Min(), angles.Max());

    /// <summary>The points' angles, for a line that people read.</summary>
    public static string Near(IEnumerable<Point> points)
    {
        var (low, high) = (points.Min(point => point.Model.DeltaOverPi), points.Max(point => point.Model.DeltaOverPi));
        return Invariant($"Δ = {low:0.######}π") + (low < high ? Invariant($" to {high:0.######}π") : "");
    }

    public static string Sizes(IEnumerable<int> sizes) => Invariant($"L from {sizes.Min()} to {sizes.Max()}");

    public static string Lacking(IEnumerable<Fit> variations) =>
        variations.Count(fit => fit.Estimate is null) is > 0 and var failed
            ? Invariant($"the systematic error may be too small: the data cannot support {failed} of its refits")
            : "";

    /// <summary>Without an exponent, which would hide how an error compares with its value.</summary>
    public static string TwoDigits(double error) => error > 0
        ? error.ToString(Invariant($"F{Math.Max(0, 1 - (int)Math.Floor(Math.Log10(error)))}"), CultureInfo.InvariantCulture)
        : "0";
}

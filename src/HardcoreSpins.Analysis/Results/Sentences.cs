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
        var low = points.Min(point => point.Model.DeltaOverPi);
        var high = points.Max(point => point.Model.DeltaOverPi);
        return Invariant($"Δ = {low:0.######}π") + (low < high ? Invariant($" to {high:0.######}π") : "");
    }

    public static string Sizes(IEnumerable<int> sizes) => Invariant($"L from {sizes.Min()} to {sizes.Max()}");

    /// <summary>A warning if some refits have failed, and else nothing.</summary>
    public static string Lacking(IEnumerable<Fit> variations)
    {
        var failed = variations.Count(fit => fit.Estimate is null);
        return failed > 0
            ? Invariant($"the systematic error may be too small: the data cannot support {failed} of its refits")
            : "";
    }

    /// <summary>Without an exponent, which would hide how an error compares with its value.</summary>
    public static string TwoDigits(double error)
    {
        if (!(error > 0))
            return "0";
        var decimals = Math.Max(0, 1 - (int)Math.Floor(Math.Log10(error)));
        return error.ToString(Invariant($"F{decimals}"), CultureInfo.InvariantCulture);
    }
}

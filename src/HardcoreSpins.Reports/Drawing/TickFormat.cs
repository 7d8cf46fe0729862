using System.Globalization;

namespace HardcoreSpins.Reports;

/// <summary>Writes the numbers of an axis: all of them as decimals, or all with powers of ten.</summary>
internal static class TickFormat
{
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    // Decimals serve from 10⁻⁴ up to 10⁶. The lower bound leaves room for a tick's rounding error.
    private const double SmallestDecimal = 0.99e-4;
    private const double DecimalLimit = 1e6;

    public static string Of(double tick, AxisScale scale) =>
        tick == 0 || SuitsDecimals(scale) ? AsDecimal(tick, scale) : WithPowerOfTen(tick);

    private static bool SuitsDecimals(AxisScale scale) =>
        scale.Ticks.Where(tick => tick != 0).All(tick => Math.Abs(tick) is >= SmallestDecimal and < DecimalLimit);

    // Evenly spaced labels all get the same number of decimal places.
    private static string AsDecimal(double tick, AxisScale scale)
    {
        var places = IsEvenlySpaced(scale) ? scale.Ticks.Max(DecimalPlaces) : DecimalPlaces(tick);
        return WithMinusSign(tick.ToString($"F{places}", CultureInfo.InvariantCulture));
    }

    private static bool IsEvenlySpaced(AxisScale scale)
    {
        // Two ticks are always evenly spaced on a linear axis. On a log axis it takes three to tell.
        var ticks = scale.Ticks;
        if (ticks.Count < (scale.IsLog ? 3 : 2))
            return false;
        var firstStep = ticks[1] - ticks[0];
        var lastStep = ticks[^1] - ticks[^2];
        return Math.Abs(lastStep - firstStep) < 1e-3 * firstStep;
    }

    private static int DecimalPlaces(double tick)
    {
        var parts = tick.ToString("0.################", CultureInfo.InvariantCulture).Split('.');
        return parts.Length == 2 ? parts[1].Length : 0;
    }

    /// <summary>As in 10⁻⁵ and 2×10⁷.</summary>
    private static string WithPowerOfTen(double tick)
    {
        var parts = tick.ToString("0.############e0", CultureInfo.InvariantCulture).Split('e');
        var mantissa = parts[0];
        var exponent = string.Concat(parts[1].Select(digit => digit == '-' ? '⁻' : RaisedDigits[digit - '0']));
        return mantissa == "1" ? $"10{exponent}" : $"{WithMinusSign(mantissa)}×10{exponent}";
    }

    private static string WithMinusSign(string number) => number.Replace('-', '−');
}

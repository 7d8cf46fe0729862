namespace HardcoreSpins;

/// <summary>
/// Functions from + − × ÷ and √ alone, in a fixed order, for bins and for the fits that steer a search. Those of
/// <see cref="Math"/> call the system's library or fuse operations, so their last bit differs between machines.
/// </summary>
internal static class Elementary
{
    // ln 2 in two parts, of which the first has so few digits that its multiples are exact.
    private const double Ln2High = 6.93147180369123816490e-01;
    private const double Ln2Low = 1.90821492927058770002e-10;

    // The last powers of the two series. The terms after them are below the rounding.
    private const int LogOrder = 21;
    private const int ExpOrder = 14;

    // Beyond this, exp overflows or underflows.
    private const double LargestExponent = 750;

    private static readonly double[] Inverses = [.. Enumerable.Range(0, LogOrder + 1).Select(n => 1.0 / n)];

    public static double Log(double x)
    {
        if (x == 0)
            return double.NegativeInfinity;
        if (!(x > 0))
            return double.NaN;
        if (!double.IsFinite(x))
            return x;
        var exponent = Math.ILogB(x);
        var mantissa = Math.ScaleB(x, -exponent);
        if (mantissa * mantissa > 2)
        {
            mantissa /= 2;
            exponent++;
        }

        // ln m = 2 artanh z, with |z| < 0.18.
        var z = (mantissa - 1) / (mantissa + 1);
        var series = 0.0;
        for (var n = LogOrder; n >= 1; n -= 2)
            series = Inverses[n] + z * z * series;
        return exponent * Ln2High + (2 * z * series + exponent * Ln2Low);
    }

    public static double Exp(double x)
    {
        if (x >= LargestExponent)
            return double.PositiveInfinity;
        if (x <= -LargestExponent)
            return 0;
        if (!double.IsFinite(x))
            return double.NaN;
        var doublings = Math.Round(x / Ln2High);
        var rest = x - doublings * Ln2High - doublings * Ln2Low;
        var series = 1.0;
        for (var n = ExpOrder; n >= 1; n--)
            series = 1 + rest * Inverses[n] * series;
        return Math.ScaleB(series, (int)doublings);
    }

    /// <summary>For a positive base.</summary>
    public static double Pow(double x, double power) => Exp(power * Log(x));

    /// <summary>For any base, and a power from 0 up.</summary>
    public static double Pow(double x, int power) => power == 0 ? 1 : x * Pow(x, power - 1);

    public static double Square(double x) => x * x;

    public static double Hypot(double x, double y) => Math.Sqrt(x * x + y * y);

    public static double Lerp(double from, double to, double share) => from + share * (to - from);

    public static double CosOfTurns(double turns) => Trig.SinCosOfTurns(turns).Cos;

    /// <summary>Γ(x) for a positive x, to about 13 digits, by Stirling's series.</summary>
    public static double Gamma(double x)
    {
        // The series needs a large argument, and Γ(x) = Γ(x + 1)/x leads there.
        var product = 1.0;
        for (; x < 16; x++)
            product *= x;
        var inverse = 1 / (x * x);
        var series = (1.0 / 12 - inverse * (1.0 / 360 - inverse * (1.0 / 1260 - inverse / 1680))) / x;
        return Math.Sqrt(Math.Tau) * Exp((x - 0.5) * Log(x) - x + series) / product;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}

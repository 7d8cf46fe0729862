namespace HardcoreSpins;

/// <summary>
/// Sines and cosines from + − × ÷ alone. <see cref="Math.Sin"/> calls the system's library, whose last bit differs between
/// machines, so it must stay out of anything that reaches a bin.
/// </summary>
internal static class Trig
{
    /// <summary>The sine and cosine of 2π·<paramref name="turns"/>, within 3·10⁻¹⁶ and exact at every quarter turn.</summary>
    public static (double Sin, double Cos) SinCosOfTurns(double turns)
    {
        var quarters = Math.Round(4 * turns);
        var x = (turns - quarters / 4) * Math.Tau;

        // Taylor series on |x| ≤ π/4, nested from the smallest term outwards.
        double sin = 1, cos = 1;
        for (var n = 18; n >= 2; n -= 2)
        {
            sin = 1 - sin * x * x / (n * (n + 1));
            cos = 1 - cos * x * x / (n * (n - 1));
        }
        sin *= x;

        return ((long)quarters & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, 0 - sin),
            2 => (0 - sin, -cos),
            _ => (-cos, sin),
        };
    }
}

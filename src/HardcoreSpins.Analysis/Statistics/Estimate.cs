using System.Globalization;

namespace HardcoreSpins.Analysis;

/// <summary>A finite value and its standard error. Where there is no value, there is no estimate: never a NaN.</summary>
/// <param name="Error">Null where the data cannot give one, as with a single bin.</param>
public readonly record struct Estimate(double Value, double? Error)
{
    /// <summary>The estimate of <c>offset + factor × this</c>.</summary>
    public Estimate Scaled(double factor, double offset = 0) => new(offset + factor * Value, Math.Abs(factor) * Error);

    /// <summary>With another error added in quadrature, if there is one.</summary>
    internal Estimate Widened(double? by) => Error is { } error ? new(Value, Elementary.Hypot(error, by ?? 0)) : this;

    /// <summary>The value with two digits of its error, as in <c>0.56192(14)</c> or <c>1.2346(12)e+06</c>.</summary>
    public override string ToString()
    {
        var invariant = CultureInfo.InvariantCulture;
        if (Error is not { } error || error <= Bunching.Accuracy * Math.Abs(Value))
            return Value.ToString("G8", invariant).ToLowerInvariant();

        // The error as in 1.4e-4. The two places are powers of ten: of its second digit, and of the first digit shown.
        var errorParts = error.ToString("0.0e0", invariant).Split('e');
        var lastPlace = int.Parse(errorParts[1], invariant) - 1;
        var firstPlace = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(Value), error * 1.01)));

        var power = lastPlace > 0 || firstPlace < -4 ? firstPlace : 0;
        var decimals = power - lastPlace;
        var value = (Value / Math.Pow(10, power)).ToString($"F{decimals}", invariant);

        // An error whose digits lie on both sides of the decimal point keeps it, as in 12.3(1.4).
        var errorDigits = decimals == 1 ? errorParts[0] : errorParts[0].Remove(1, 1);
        var exponent = power == 0 ? "" : power.ToString("'e'+00;'e'-00", invariant);
        return $"{value}({errorDigits}){exponent}";
    }
}

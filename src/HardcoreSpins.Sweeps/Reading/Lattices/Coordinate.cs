using System.Globalization;
using System.Text.RegularExpressions;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads a coordinate: a number, a square root, or a quotient of such, as in 1/3 or -sqrt(3)/2.</summary>
internal static partial class Coordinate
{
    public static double Read(Scalar scalar)
    {
        var text = Numbers.Tidy(scalar);
        var value = text.Split('/', StringSplitOptions.TrimEntries) switch
        {
            [var only] => Term(only),
            [var above, var below] => Term(above) / Term(below),
            _ => double.NaN,
        };
        return double.IsFinite(value)
            ? value
            : throw scalar.Place.Error($"{Place.Quote(scalar.Text)} is no coordinate: write one such as 0.5, 1/3 or sqrt(3)/2");
    }

    /// <summary>NaN if it is none.</summary>
    private static double Term(string text)
    {
        if (Root().Match(text) is not { Success: true } root)
            return Number(text);
        var factor = root.Groups["factor"].Success ? Number(root.Groups["factor"].Value) : 1;
        var size = factor * Math.Sqrt(Number(root.Groups["square"].Value));
        return text.StartsWith('-') ? -size : size;
    }

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    [GeneratedRegex(@"^-?((?<factor>[0-9.]+) ?\*? ?)?((sqrt|√)\((?<square>[0-9.]+)\)|√(?<square>[0-9.]+))$")]
    private static partial Regex Root();
}

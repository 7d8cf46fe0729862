using System.Globalization;
using System.Text.RegularExpressions;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads an angle with its unit: 0.56pi, 0.56*π, 3pi/4, 1.775rad, 100.8deg.</summary>
internal static partial class Angle
{
    private const string Number = @"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?";
    private const string Pi = @"(?:\\?pi|π|𝜋)";
    private const string Times = "[*×·⋅]";

    /// <summary>The angle in units of π.</summary>
    public static double OverPi(Scalar scalar)
    {
        var text = Numbers.Tidy(scalar);
        if (text.Length <= 100 && Pattern().Match(text) is { Success: true } match)
        {
            double Part(string name) =>
                match.Groups[name].Success ? double.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : 1;
            var unit = match.Groups["radians"].Success ? Math.PI : match.Groups["degrees"].Success ? 180 : 1;
            var angle = Part("factor") / Part("divisor") / unit;
            if (match.Groups["bare"].Success)
                throw scalar.Place.Error(WithoutUnit(scalar, text, angle));
            if (double.IsFinite(angle))
                return angle;
        }
        throw scalar.Place.Error(
            $"{Place.Quote(scalar.Text)} is not an angle: write one such as 0.56pi, pi/2, 1.775rad or 100.8deg");
    }

    private static string WithoutUnit(Scalar scalar, string text, double value)
    {
        if (scalar.AfterComma is { } rest && !text.Contains('.') && !rest.Contains('.'))
            return CommaAdvice.For($"{text},{rest}");
        return $"the angle {text} has no unit: write " + (value is > Math.PI and <= 180
            ? FormattableString.Invariant($"{text}deg for {value / 180:0.####}π")
            : FormattableString.Invariant($"{text}pi for {text}π, or {text}rad for {value / Math.PI:0.####}π"));
    }

    // 1/2pi is left out, because it could be π/2 or 1/(2π).
    [GeneratedRegex($"""
        ^(?: (?:(?<factor>{Number})\ *{Times}?\ *)? {Pi} (?:\ */\ *(?<divisor>{Number}))?
           | {Pi}\ *{Times}\ *(?<factor>{Number}) (?:\ */\ *(?<divisor>{Number}))?
           | (?<factor>{Number})\ */\ *(?<divisor>{Number})\ *{Times}\ *{Pi}
           | \((?<factor>{Number})\ */\ *(?<divisor>{Number})\)\ *{Times}?\ *{Pi}
           | (?<factor>{Number})\ *(?:(?<radians>rad(?:ians?)?) | (?<degrees>deg(?:rees?)?|°|º) | (?<bare>))
        )\z
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}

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

    private const int LongestText = 100;

    /// <summary>The angle in units of π.</summary>
    public static double OverPi(Scalar scalar)
    {
        var text = Numbers.Tidy(scalar);
        if (text.Length <= LongestText && Pattern().Match(text) is { Success: true } match)
        {
            var angle = NumberOrOne(match.Groups["factor"]) / NumberOrOne(match.Groups["divisor"]) / UnitsPerPi(match);
            if (match.Groups["bare"].Success)
                throw scalar.Place.Error(WithoutUnit(scalar, text, angle));
            if (double.IsFinite(angle))
                return angle;
        }
        throw scalar.Place.Error(
            $"{Place.Quote(scalar.Text)} is not an angle: write one such as 0.56pi, pi/2, 1.775rad or 100.8deg");
    }

    private static double NumberOrOne(Group number) =>
        number.Success ? double.Parse(number.Value, CultureInfo.InvariantCulture) : 1;

    private static double UnitsPerPi(Match match)
    {
        if (match.Groups["radians"].Success)
            return Math.PI;
        return match.Groups["degrees"].Success ? 180 : 1;
    }

    /// <summary>The message for a bare number, with the units that it is likely to have.</summary>
    private static string WithoutUnit(Scalar scalar, string text, double value)
    {
        if (scalar.AfterComma is { } rest && !text.Contains('.') && !rest.Contains('.'))
            return CommaAdvice.For($"{text},{rest}");
        var mustBeDegrees = value is > Math.PI and <= 180;
        var advice = mustBeDegrees
            ? FormattableString.Invariant($"{text}deg for {value / 180:0.####}π")
            : FormattableString.Invariant($"{text}pi for {text}π, or {text}rad for {value / Math.PI:0.####}π");
        return $"the angle {text} has no unit: write {advice}";
    }

    // The lines match 3pi/4, pi*3/4, 3/4*pi, (3/4)pi, and a number in other units or none.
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

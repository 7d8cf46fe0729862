using System.Globalization;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads numbers the same way in every locale.</summary>
internal static class Numbers
{
    /// <summary>A whole number, also as 1e5, 1000.0 or 10_000.</summary>
    public static long Whole(Node node, string name, long min, long max)
    {
        var scalar = Values.Scalar(node, name);
        var text = Tidy(scalar).Replace("_", "", StringComparison.Ordinal);
        // [2,048] must not become the sizes 2 and 48.
        if (scalar.AfterComma is ['0', _, ..] rest)
            throw scalar.Place.Error(CommaAdvice.For($"{text},{rest}"));
        if (MayHaveThousandsPoint(text))
        {
            throw scalar.Place.Error(
                $"{name} = {text} is ambiguous: write a whole number without a point or a thousands separator");
        }

        // A number too large for a decimal is whole, but out of every range.
        var fitsDecimal = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        var isWhole = fitsDecimal ? decimal.IsInteger(value) : TryReal(text, out _);
        if (!isWhole)
            throw scalar.Place.Error($"{name} must be a whole number, not {Place.Quote(scalar.Text)}{AdviceOn(text)}");
        if (!fitsDecimal || value < min || value > max)
            throw scalar.Place.Error($"{name} = {Place.Shorten(text)} is out of range: it must lie between {min} and {max}");
        return (long)value;
    }

    public static int Count(Node node, string name, int min, int max) => (int)Whole(node, name, min, max);

    public static double Positive(Scalar scalar, string name)
    {
        if (TryReal(Tidy(scalar), out var value) && value > 0)
            return value;
        throw scalar.Place.Error($"{name} must be a number above zero, not {Place.Quote(scalar.Text)}");
    }

    /// <summary>From 0 to below 1, also as 10%.</summary>
    public static double Chance(Scalar scalar, string name)
    {
        var text = Tidy(scalar);
        // [0,1] must not become the chances 0 and 1, nor [0,05] the chances 0 and 5. But [0,0.1] is a list of two.
        if (text == "0" && scalar.AfterComma is { } rest && rest.All(char.IsAsciiDigit))
            throw scalar.Place.Error(CommaAdvice.For($"{text},{rest}"));
        if (!TryReal(text.TrimEnd('%'), out var value))
            throw scalar.Place.Error($"{name} must be a number such as 0.1 or 10%, not {Place.Quote(scalar.Text)}");
        var chance = text.EndsWith('%') ? value / 100 : value;
        return chance is >= 0 and < 1
            ? chance
            : throw scalar.Place.Error($"{name} = {text} is out of range: it is the chance of being missing, from 0 to below 1");
    }

    /// <summary>The text with plain spaces and minus signs. A comma between digits is refused.</summary>
    public static string Tidy(Scalar scalar)
    {
        var text = string.Concat(scalar.Text.Where(character => !Characters.IsInvisible(character)).Select(Plain)).Trim();
        var comma = text.IndexOf(',');
        var isInside = comma > 0 && comma + 1 < text.Length;
        if (isInside && char.IsAsciiDigit(text[comma - 1]) && char.IsAsciiDigit(text[comma + 1]))
            throw scalar.Place.Error(CommaAdvice.For(text));
        return text;
    }

    private static string AdviceOn(string notWhole)
    {
        // A bracket can be part of a text only between quotes.
        if (notWhole.StartsWith('['))
            return " (write a list without quotes round it)";
        return notWhole.Contains(' ') ? " (a list needs commas, and a number has no spaces)" : "";
    }

    private static char Plain(char character)
    {
        if (Characters.IsBlank(character))
            return ' ';
        return character is '−' or '–' ? '-' : character;
    }

    /// <summary>Whether it looks like 1.000, which is a thousand in German and one in English.</summary>
    private static bool MayHaveThousandsPoint(string text)
    {
        const int Group = 3;
        var point = text.IndexOf('.');
        if (point is < 1 or > Group || text[0] == '0')
            return false;
        var fraction = text[(point + 1)..];
        return fraction.Length == Group && fraction.All(char.IsAsciiDigit);
    }

    private static bool TryReal(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}

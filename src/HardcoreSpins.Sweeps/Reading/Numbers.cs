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
        // Else [2,048] would be the sizes 2 and 48.
        if (scalar.AfterComma is ['0', _, ..] rest)
            throw scalar.Place.Error(CommaAdvice.For($"{text},{rest}"));
        // Else the German for a thousand would be one.
        if (text is [not '0', ..] && text.IndexOf('.') is >= 1 and <= 3 and var point && text.Length == point + 4
            && text[(point + 1)..].All(char.IsAsciiDigit))
            throw scalar.Place.Error(
                $"{name} = {text} is ambiguous: write a whole number without a point or a thousands separator");

        var fits = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        if (fits ? !decimal.IsInteger(value) : !TryReal(text, out _))
        {
            var advice = text.Contains(' ') ? " (a list needs commas, and a number has no spaces)" : "";
            throw scalar.Place.Error($"{name} must be a whole number, not {Place.Quote(scalar.Text)}{advice}");
        }
        return fits && value >= min && value <= max
            ? (long)value
            : throw scalar.Place.Error($"{name} = {Place.Shorten(text)} is out of range: it must lie between {min} and {max}");
    }

    public static int Count(Node node, string name, int min, int max) => (int)Whole(node, name, min, max);

    public static double Positive(Scalar scalar, string name) => TryReal(Tidy(scalar), out var value) && value > 0
        ? value
        : throw scalar.Place.Error($"{name} must be a number above zero, not {Place.Quote(scalar.Text)}");

    /// <summary>The text with plain spaces and minus signs. A comma in it is refused.</summary>
    public static string Tidy(Scalar scalar)
    {
        var text = string.Concat(scalar.Text.Where(c => !Characters.IsInvisible(c))
            .Select(c => Characters.IsBlank(c) ? ' ' : c is '−' or '–' ? '-' : c)).Trim();
        var comma = text.IndexOf(',');
        return comma > 0 && comma + 1 < text.Length && char.IsAsciiDigit(text[comma - 1]) && char.IsAsciiDigit(text[comma + 1])
            ? throw scalar.Place.Error(CommaAdvice.For(text))
            : text;
    }

    private static bool TryReal(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}

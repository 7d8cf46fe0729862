using System.Globalization;

namespace HardcoreSpins.Reports;

/// <summary>One style of the figures' own font, which <c>scripts/make-fonts.py</c> cuts out of STIX General.</summary>
internal sealed class Typeface
{
    public const string Family = "HardcoreSerif";

    /// <summary>The height of capitals and digits, in units of the size.</summary>
    public const double CapHeight = 0.66;

    private readonly Dictionary<char, (double Width, double Overhang)> _letters;

    private Typeface(string style)
    {
        (Style, TrueType) = (style, Resources.Bytes($"fonts/{style}.ttf"));
        _letters = Resources.Text($"fonts/{style}.widths").Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => Array.ConvertAll(line.Split(':'), number => int.Parse(number, CultureInfo.InvariantCulture)))
            .ToDictionary(numbers => (char)numbers[0], numbers => (numbers[1] / 1000.0, numbers[2] / 1000.0));
    }

    public static Typeface Regular { get; } = new("Regular");

    public static Typeface Italic { get; } = new("Italic");

    public static string Licence => Resources.Text("fonts/LICENSE.txt");

    public string Style { get; }

    public byte[] TrueType { get; }

    /// <summary>With a question mark for each character that the font lacks.</summary>
    public string Printable(string text) => string.Concat(text.Select(letter => _letters.ContainsKey(letter) ? letter : '?'));

    /// <summary>Of printable text, in units of the size.</summary>
    public double Width(string text) => text.Sum(letter => _letters[letter].Width);

    /// <summary>How far a slanted letter leans out of its width.</summary>
    public double Overhang(char letter) => _letters[letter].Overhang;
}

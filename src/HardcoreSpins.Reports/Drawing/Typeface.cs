using System.Globalization;

namespace HardcoreSpins.Reports;

/// <summary>One style of the figures' own font, which <c>scripts/make-fonts.py</c> cuts out of STIX General.</summary>
internal sealed class Typeface
{
    public const string Family = "HardcoreSerif";

    /// <summary>The height of capitals and digits, in units of the size.</summary>
    public const double CapHeight = 0.66;

    // A file of widths has a line CODE:WIDTH:OVERHANG for each letter, in thousandths of the font size.
    private const double UnitsPerSize = 1000;

    private readonly Dictionary<char, (double Width, double Overhang)> _letters = [];

    private Typeface(string style)
    {
        Style = style;
        TrueType = Resources.Bytes($"fonts/{style}.ttf");
        foreach (var line in Resources.Text($"fonts/{style}.widths").Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            var numbers = Array.ConvertAll(line.Split(':'), number => int.Parse(number, CultureInfo.InvariantCulture));
            _letters.Add((char)numbers[0], (Width: numbers[1] / UnitsPerSize, Overhang: numbers[2] / UnitsPerSize));
        }
    }

    public static Typeface Regular { get; } = new("Regular");

    public static Typeface Italic { get; } = new("Italic");

    public static string Licence => Resources.Text("fonts/LICENSE.txt");

    public string Style { get; }

    public byte[] TrueType { get; }

    /// <summary>With a question mark for each character that the font lacks.</summary>
    public string Printable(string text) => string.Concat(text.Select(letter => _letters.ContainsKey(letter) ? letter : '?'));

    /// <summary>In units of the size. A letter that the font lacks counts as a square.</summary>
    public double Width(string text) => text.Sum(letter => _letters.TryGetValue(letter, out var known) ? known.Width : 1);

    /// <summary>How far a slanted letter leans out of its width.</summary>
    public double Overhang(char letter) => _letters[letter].Overhang;
}

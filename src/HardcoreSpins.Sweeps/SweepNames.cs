using System.Globalization;
using System.Text;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// Compares names as people read them. An accented letter may be one character or two, as macOS writes it in the names of
/// files. <see cref="string.Normalize()"/> would know that only with the ICU library, which many clusters lack.
/// </summary>
internal static class SweepNames
{
    // A Korean syllable is made of a leading consonant, a vowel and perhaps a final consonant, by arithmetic.
    private const int FirstSyllable = 0xAC00, FirstLeading = 0x1100, FirstVowel = 0x1161, BeforeFirstFinal = 0x11A7;
    private const int Leadings = 19, Vowels = 21, Finals = 28;

    private static readonly Lazy<Dictionary<int, Character>> Table = new(ReadTable);

    /// <summary>The name itself if it is among them, and otherwise one that reads the same, or null.</summary>
    public static string? FindAmong(IEnumerable<string> names, string name)
    {
        var decomposed = Decomposed(name);
        var alike = names.Where(other => Decomposed(other) == decomposed).ToList();
        return alike.Contains(name) ? name : alike.FirstOrDefault();
    }

    public static bool AreAlikeButForCase(string name, string other) =>
        Decomposed(name).Equals(Decomposed(other), StringComparison.OrdinalIgnoreCase);

    /// <summary>Unicode's normal form D: each letter apart from its accents, and those in a fixed order.</summary>
    public static string Decomposed(string name)
    {
        if (Ascii.IsValid(name))
            return name;
        var codes = new List<int>();
        foreach (var code in name.EnumerateRunes().SelectMany(rune => PartsOf(rune.Value)))
        {
            var place = codes.Count;
            while (place > 0 && ClassOf(code) > 0 && ClassOf(codes[place - 1]) > ClassOf(code))
                place--;
            codes.Insert(place, code);
        }
        return string.Concat(codes.Select(char.ConvertFromUtf32));
    }

    private static int ClassOf(int code) => Table.Value.GetValueOrDefault(code)?.CombiningClass ?? 0;

    private static int[] PartsOf(int code)
    {
        var syllable = code - FirstSyllable;
        if (syllable is < 0 or >= Leadings * Vowels * Finals)
            return Table.Value.GetValueOrDefault(code)?.Parts is [_, ..] parts ? parts : [code];
        var leading = FirstLeading + syllable / (Vowels * Finals);
        var vowel = FirstVowel + syllable / Finals % Vowels;
        var final = syllable % Finals;
        return final == 0 ? [leading, vowel] : [leading, vowel, BeforeFirstFinal + final];
    }

    private static Dictionary<int, Character> ReadTable()
    {
        using var reader = new StreamReader(typeof(SweepNames).Assembly.GetManifestResourceStream("Decompositions.txt")!);
        var table = new Dictionary<int, Character>();
        while (reader.ReadLine() is { } line)
        {
            if (line.StartsWith('#'))
                continue;
            var numbers = Array.ConvertAll(
                line.Split(' '), number => int.Parse(number, NumberStyles.HexNumber, CultureInfo.InvariantCulture));
            table[numbers[0]] = new Character(CombiningClass: numbers[1], Parts: numbers[2..]);
        }
        return table;
    }

    /// <param name="CombiningClass">0 for a letter. Accents are sorted by it.</param>
    private sealed record Character(int CombiningClass, int[] Parts);
}

using System.Globalization;
using System.Text;

namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>Walks through the text, counts its lines, and reads its words and quotations.</summary>
internal sealed class Scanner(string text, Place start, WarningList warnings)
{
    private int _position;
    private int? _line = start.Line;

    public Place Place => start with { Line = _line };

    public bool AtEnd => _position >= text.Length;

    /// <summary>The next character; a line end at the end of the text.</summary>
    public char Next => Peek(0);

    // An option has no comments, so that a '#' in it is not cut off unseen.
    public bool AtComment => !start.IsOverride && (Next == '#' || At("//"));

    public bool AtQuote => Characters.ClosingQuotes(Next) is not null;

    /// <summary>How a message names what comes next.</summary>
    public string Found => AtEnd ? "the end" : Next == '\n' || AtComment ? "the end of the line" : $"'{Next}'";

    public (int Position, int? Line) Mark
    {
        get => (_position, _line);
        set => (_position, _line) = value;
    }

    public char Peek(int ahead) =>
        _position + ahead < text.Length && text[_position + ahead] is var c and not '\r' && !LineEnds.IsStray(c) ? c : '\n';

    public bool At(string expected) => text.AsSpan(_position).StartsWith(expected, StringComparison.Ordinal);

    public bool Take(string expected)
    {
        var found = At(expected);
        _position += found ? expected.Length : 0;
        return found;
    }

    /// <summary>Skips spaces, and says whether there were any.</summary>
    public bool SkipBlanks()
    {
        var from = _position;
        while (Characters.IsBlank(Next))
            _position++;
        return _position > from;
    }

    /// <summary>Skips spaces, comments and line ends, and says whether a line ended.</summary>
    public bool SkipLines()
    {
        for (var ended = false; ; ended = true)
        {
            SkipBlanks();
            if (At("/*"))
                throw Place.Error("/* */ comments are not supported: begin each line of a comment with #");
            if (AtComment)
                SkipComment();
            if (AtEnd || Next != '\n')
                return ended;
            if (!LineEnds.IsStray(text[_position++]))
                _line++;
        }
    }

    /// <summary>Warns where an editor may show the comment's end in another place, with text between the two.</summary>
    private void SkipComment()
    {
        var comment = RestOfLine(_position);
        _position += comment.Length;
        var shownOnNewLine = comment.IndexOfAny("\v\f\u0085\u2028\u2029");
        if (shownOnNewLine >= 0 && HoldsText(comment[shownOnNewLine..]))
        {
            var hidden = Place.Quote(comment[shownOnNewLine..].Trim().ToString());
            warnings.Add(Place, $"this comment goes on past the character U+{(int)comment[shownOnNewLine]:X4}, "
                + $"which some editors show as a line end: {hidden} is ignored");
        }
        if (At("\r") && HoldsText(RestOfLine(_position + 1)))
            warnings.Add(Place, "a lone carriage return (^M) ends this comment, so what follows it is read");
    }

    private ReadOnlySpan<char> RestOfLine(int from) =>
        text.AsSpan(from).IndexOfAny('\n', '\r') is >= 0 and var length ? text.AsSpan(from, length) : text.AsSpan(from);

    private static bool HoldsText(ReadOnlySpan<char> line) => line.Trim() is not ([] or ['#', ..] or ['/', '/', ..]);

    /// <summary>Reads unquoted text up to punctuation or a comment, without the spaces at its end.</summary>
    public string ReadWords(bool stopAtDot = false)
    {
        var words = new StringBuilder();
        var (keptLength, keptPosition) = (0, _position);
        while (!"\n,{}[]=:\"“”„".Contains(Next) && !AtComment && !At("${") && !At("+=") && !(stopAtDot && Next == '.'))
        {
            var c = ReadCharacter();
            if (!Characters.IsInvisible(c))
                words.Append(Characters.IsBlank(c) ? ' ' : c);
            if (!Characters.IsBlank(c))
                (keptLength, keptPosition) = (words.Length, _position);
        }
        _position = keptPosition;
        return words.ToString(0, keptLength);
    }

    public string ReadQuotation()
    {
        if (At("\"\"\""))
            throw Place.Error("triple-quoted text is not supported: use one pair of quotes on one line");
        var closing = Characters.ClosingQuotes(ReadCharacter())!;
        var quoted = new StringBuilder();
        while (!closing.Contains(Next))
        {
            if (Next == '\n')
                throw Place.Error("a quote is opened on this line and never closed");
            quoted.Append(Take("\\") ? ReadEscape() : ReadCharacter());
        }
        _position++;
        return quoted.ToString();
    }

    private char ReadEscape()
    {
        if ("\"'\\/bfnrt".IndexOf(Next) is >= 0 and var index)
        {
            _position++;
            return "\"'\\/\b\f\n\r\t"[index];
        }
        if (Next != 'u' || _position + 5 > text.Length
            || !ushort.TryParse(
                text.AsSpan(_position + 1, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code))
            throw Place.Error(
                "a backslash between quotes must begin an escape such as \\\" or \\u03c0: write \\\\ for a backslash");
        _position += 5;
        return (char)code;
    }

    private char ReadCharacter()
    {
        if (Next == Characters.Undecodable)
            throw Place.Error(
                "this line holds a character in an unknown code page: save the file as UTF-8, or spell out pi and delta");
        if (char.IsControl(Next) && !Characters.IsBlank(Next))
            throw Place.Error($"this line holds the control character U+{(int)Next:X4}: remove it");
        return text[_position++];
    }
}

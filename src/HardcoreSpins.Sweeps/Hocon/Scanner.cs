using System.Globalization;
using System.Text;

namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>Walks through the text, counts its lines, and reads its words and quotations.</summary>
/// <remarks>
/// All that changes is the position and its line. These always hold:
/// <list type="bullet">
/// <item>The position lies between 0 and the text's length. It goes back only to a <see cref="Bookmark"/>, or over the blanks
/// that <see cref="ReadWords"/> has just passed.</item>
/// <item>Only <see cref="SkipLines"/> passes a line end, so the line is counted there and nowhere else.</item>
/// <item>Every kind of line end, and the end of the text, is seen as <c>'\n'</c>. So a loop that stops at the end of a line
/// cannot run past the end of the text.</item>
/// </list>
/// </remarks>
/// <param name="text">After <see cref="LineEnds.Normalize"/>.</param>
/// <param name="start">The place of the text's first character.</param>
internal sealed class Scanner(string text, Place start, WarningList warnings)
{
    private const string EndsWords = "\n,{}[]=:\"“”„";
    private const string BreaksInSomeEditors = "\v\f\u0085\u2028\u2029";

    // What may follow a backslash, and at the same index what it stands for.
    private const string EscapeLetters = "\"'\\/bfnrt";
    private const string EscapedCharacters = "\"'\\/\b\f\n\r\t";

    /// <summary>The index of the first character that has not been read.</summary>
    private int _position;

    /// <summary>The line of that character, counted from 1. It stays null in an option, which has no lines.</summary>
    private int? _line = start.Line;

    /// <summary>The place of the next character.</summary>
    public Place Place => start with { Line = _line };

    public bool AtEnd => _position >= text.Length;

    /// <summary>The next character; a line end at the end of the text.</summary>
    public char Next => Peek(0);

    // An option has no comments, so that a '#' in it is not cut off unseen.
    public bool AtComment => !start.IsOverride && (Next == '#' || At("//"));

    public bool AtQuote => Characters.ClosingQuotes(Next) is not null;

    /// <summary>How a message names what comes next.</summary>
    public string Found
    {
        get
        {
            if (AtEnd)
                return "the end";
            return Next == '\n' || AtComment ? "the end of the line" : $"'{Next}'";
        }
    }

    /// <summary>Lets the parser look ahead, and then <see cref="ReturnTo"/> where it was.</summary>
    public Bookmark Mark() => new(_position, _line);

    public void ReturnTo(Bookmark mark)
    {
        _position = mark.Position;
        _line = mark.Line;
    }

    public char Peek(int ahead)
    {
        if (_position + ahead >= text.Length)
            return '\n';
        var character = text[_position + ahead];
        return character == '\r' || LineEnds.IsStray(character) ? '\n' : character;
    }

    public bool At(string expected) => text.AsSpan(_position).StartsWith(expected, StringComparison.Ordinal);

    /// <summary>Passes this punctuation if it comes next, and says whether it did.</summary>
    public bool Take(string expected)
    {
        if (!At(expected))
            return false;
        _position += expected.Length;
        return true;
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
        var hasLineEnded = false;
        while (true)
        {
            SkipBlanks();
            if (At("/*"))
                throw Place.Error("/* */ comments are not supported: begin each line of a comment with #");
            if (AtComment)
                SkipComment();
            if (AtEnd || Next != '\n')
                return hasLineEnded;
            if (!LineEnds.IsStray(text[_position]))
                _line++;
            _position++;
            hasLineEnded = true;
        }
    }

    /// <summary>Reads unquoted text up to punctuation or a comment, without the spaces at its end.</summary>
    public string ReadWords(bool stopAtDot = false)
    {
        var words = new StringBuilder();
        // Where the words and the text stood after the last character that was no blank.
        var keptLength = 0;
        var keptPosition = _position;
        while (!AtEndOfWords(stopAtDot))
        {
            var character = ReadCharacter();
            if (!Characters.IsBlank(character))
            {
                words.Append(character);
                keptLength = words.Length;
                keptPosition = _position;
            }
            else if (!Characters.IsInvisible(character))
            {
                words.Append(' ');
            }
        }
        _position = keptPosition;
        return words.ToString(0, keptLength);
    }

    /// <summary>Reads from the opening quote, which must come next, past the closing one.</summary>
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

    private bool AtEndOfWords(bool stopAtDot) =>
        EndsWords.Contains(Next) || AtComment || At("${") || At("+=") || (stopAtDot && Next == '.');

    /// <summary>Warns where an editor may show the comment's end in another place, with text between the two.</summary>
    private void SkipComment()
    {
        var comment = RestOfLine(_position);
        _position += comment.Length;
        var shownOnNewLine = comment.IndexOfAny(BreaksInSomeEditors);
        if (shownOnNewLine >= 0 && HoldsText(comment[shownOnNewLine..]))
        {
            var hidden = Place.Quote(comment[shownOnNewLine..].Trim().ToString());
            warnings.Add(Place, $"this comment goes on past the character U+{(int)comment[shownOnNewLine]:X4}, "
                + $"which some editors show as a line end: {hidden} is ignored");
        }
        if (At("\r") && HoldsText(RestOfLine(_position + 1)))
            warnings.Add(Place, "a lone carriage return (^M) ends this comment, so what follows it is read");
    }

    private ReadOnlySpan<char> RestOfLine(int from)
    {
        var rest = text.AsSpan(from);
        var length = rest.IndexOfAny('\n', '\r');
        return length < 0 ? rest : rest[..length];
    }

    /// <summary>Whether the line is neither empty nor a comment.</summary>
    private static bool HoldsText(ReadOnlySpan<char> line) => line.Trim() is not ([] or ['#', ..] or ['/', '/', ..]);

    /// <summary>Reads what follows a backslash.</summary>
    private char ReadEscape()
    {
        const int HexDigits = 4;
        var index = EscapeLetters.IndexOf(Next);
        if (index >= 0)
        {
            _position++;
            return EscapedCharacters[index];
        }
        if (Next == 'u' && _position + HexDigits < text.Length)
        {
            var digits = text.AsSpan(_position + 1, HexDigits);
            if (ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code))
            {
                _position += 1 + HexDigits;
                return (char)code;
            }
        }
        throw Place.Error("a backslash between quotes must begin an escape such as \\\" or \\u03c0: write \\\\ for a backslash");
    }

    private char ReadCharacter()
    {
        if (Next == Characters.Undecodable)
        {
            throw Place.Error(
                "this line holds a character in an unknown code page: save the file as UTF-8, or spell out pi and delta");
        }
        if (char.IsControl(Next) && !Characters.IsBlank(Next))
            throw Place.Error($"this line holds the control character U+{(int)Next:X4}: remove it");
        return text[_position++];
    }

    internal readonly record struct Bookmark(int Position, int? Line);
}

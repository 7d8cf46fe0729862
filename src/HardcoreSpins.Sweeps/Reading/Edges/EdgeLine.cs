using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// Goes through the lines of an edge file that hold anything, and splits each into fields. It allocates nothing for a line,
/// since there may be millions.
/// </summary>
/// <remarks>
/// A line's separator is the first that it has of tab, semicolon, comma and bar, and otherwise its blanks. So a name may hold
/// blanks, and a weight a decimal comma. Quotes and brackets keep a field whole, as in NetworkX's <c>(0, 1) (1, 1) {}</c>.
/// </remarks>
internal sealed partial class EdgeLine(string text)
{
    private const char Blanks = ' ';

    private static readonly SearchValues<char> DigitsAndBlanks = SearchValues.Create("0123456789 \t");

    // As places in the text, without the blanks and quotes round them.
    private readonly List<Range> _fields = [];

    // Where the next line begins.
    private int _next;

    [Flags]
    private enum Separators { None = 0, Tab = 1, Semicolon = 2, Comma = 4, Bar = 8 }

    /// <summary>Counted from 1, with comments and empty lines.</summary>
    public int Number { get; private set; }

    /// <summary>Empty fields at the end of the line do not count.</summary>
    public int Count => _fields.Count;

    public ReadOnlySpan<char> this[int field] => field < Count ? text.AsSpan(_fields[field]) : [];

    /// <summary>The line from its first field to its last, for a message.</summary>
    public string Quoted => Place.Quote(text[_fields[0].Start.._fields[^1].End]);

    /// <summary>Such as #N/A, which must not pass for a comment: its edge would be lost.</summary>
    public static bool BeginsWithSpreadsheetError(ReadOnlySpan<char> text) =>
        text is ['#', ..] && SpreadsheetError().IsMatch(text);

    /// <summary>False at the end of the file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        _fields.Clear();
        while (Count == 0 && _next < text.Length)
        {
            var start = _next;
            var length = text.AsSpan(start).IndexOfAny('\r', '\n');
            var end = length < 0 ? text.Length : start + length;
            _next = end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
            Number++;
            Split(start, end);
        }
        return Count > 0;
    }

    [GeneratedRegex(@"^#(N/A|NV\b|NAME\?|DIV/0!|[A-Z]{3,7}!)")]
    private static partial Regex SpreadsheetError();

    private static bool IsPadding(char character) => Characters.IsBlank(character) || character is ',' or ';' or '|';

    private static char? ClosingBracket(char opening) => opening switch { '(' => ')', '[' => ']', '{' => '}', _ => null };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int start, int end)
    {
        end = EndOfContent(start, end);
        var first = SkipBlanks(start, end);
        if (first == end)
            return;

        // A list of pairs, as Python prints it, has each pair in brackets.
        if (text[first] is '(' or '[' && EndOfGroup(first, end) == end && end - first > 2)
        {
            start = first + 1;
            end--;
        }
        var separator = SeparatorOf(start, end);
        while (start < end)
        {
            if (separator == Blanks)
                start = SkipBlanks(start, end);
            var fieldEnd = EndOfField(start, end, separator);
            var isDrawnEdge = separator == Blanks && text.AsSpan(start..fieldEnd) is "-" or "--" or "->" or "<->";
            if (!isDrawnEdge)
                AddField(start, fieldEnd);
            start = fieldEnd + 1;
        }
        while (Count > 0 && this[Count - 1].IsEmpty)
            _fields.RemoveAt(Count - 1);
    }

    /// <summary>Where a line ends without its comment, and without the separators that a spreadsheet leaves at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EndOfContent(int start, int end)
    {
        var position = start;
        while (position < end && !IsComment(position, start))
            position = EndOfGroup(position, end);
        while (position > start && IsPadding(text[position - 1]))
            position--;
        return position;
    }

    // A name such as C#4 holds no comment. The backticks are those round a block that was copied from Markdown.
    private bool IsComment(int position, int lineStart)
    {
        var rest = text.AsSpan(position);
        var isSign = rest is ['#' or '%', ..] or ['/', '/', ..] or ['`', '`', '`', ..];
        return isSign && (position == lineStart || !char.IsLetter(text[position - 1])) && !BeginsWithSpreadsheetError(rest);
    }

    private char SeparatorOf(int start, int end)
    {
        // Numbers hold no blanks, so any mixture of blanks and tabs separates them. With tabs alone, a cell may be empty.
        var line = text.AsSpan(start..end);
        if (!line.ContainsAnyExcept(DigitsAndBlanks))
            return line.Contains(' ') ? Blanks : '\t';

        var found = Separators.None;
        for (var position = SkipBlanks(start, end); position < end; position = EndOfGroup(position, end))
        {
            found |= text[position] switch
            {
                '\t' when !IsBesideSeparator(position) => Separators.Tab,
                ';' => Separators.Semicolon,
                ',' => Separators.Comma,
                '|' => Separators.Bar,
                _ => Separators.None,
            };
        }
        return found switch
        {
            _ when found.HasFlag(Separators.Tab) => '\t',
            _ when found.HasFlag(Separators.Semicolon) => ';',
            _ when found.HasFlag(Separators.Comma) => ',',
            Separators.Bar => '|',
            _ => Blanks,
        };
    }

    // A tab there only lines the columns up.
    private bool IsBesideSeparator(int tab) => text[tab - 1] is ',' or ';' or '\t' || text[tab + 1] is ',' or ';';

    private int EndOfField(int position, int end, char separator)
    {
        while (position < end && (separator == Blanks ? !Characters.IsBlank(text[position]) : text[position] != separator))
            position = EndOfGroup(position, end);
        return position;
    }

    /// <summary>Just behind the quotation or the brackets that begin here; or behind this character if none do.</summary>
    private int EndOfGroup(int position, int end)
    {
        var opening = text[position];
        // The prime of a' opens nothing.
        if (char.IsAsciiLetterOrDigit(opening) || (position > 0 && opening == '\'' && char.IsLetterOrDigit(text[position - 1])))
            return position + 1;
        if (Characters.ClosingQuotes(opening) is { } quotes)
            return position + 2 + text.AsSpan((position + 1)..end).IndexOfAny(quotes);
        if (ClosingBracket(opening) is not { } closing)
            return position + 1;
        var depth = 0;
        for (var inside = position; inside < end; inside++)
        {
            if (text[inside] == opening)
                depth++;
            else if (text[inside] == closing)
                depth--;
            if (depth == 0)
                return inside + 1;
        }
        return end;
    }

    private int SkipBlanks(int position, int end)
    {
        while (position < end && Characters.IsBlank(text[position]))
            position++;
        return position;
    }

    private void AddField(int start, int end)
    {
        start = SkipBlanks(start, end);
        while (end > start && Characters.IsBlank(text[end - 1]))
            end--;
        var isQuoted = end - start >= 2 && Characters.ClosingQuotes(text[start])?.Contains(text[end - 1]) == true;
        if (isQuoted)
        {
            var inside = text.AsSpan((start + 1)..(end - 1));
            start += 1 + inside.Length - inside.TrimStart().Length;
            end = start + inside.Trim().Length;
        }
        _fields.Add(start..end);
    }
}

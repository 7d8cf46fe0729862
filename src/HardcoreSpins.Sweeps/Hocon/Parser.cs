namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>
/// A strict reader of HOCON. Akka's own accepts missing braces, reads "0,5" as 5 and gives no line numbers.
/// </summary>
internal sealed class Parser(string text, Place start, ISet<Key> substituted, WarningList warnings, Dialect dialect)
{
    private readonly Scanner _scanner = new(text, start, warnings);

    public ObjectNode ReadDocument()
    {
        _scanner.SkipLines();
        if (_scanner.Next == '[')
            throw _scanner.Place.Error("a sweep file holds settings such as 'models = [...]', and cannot begin with '['");
        if (_scanner.Next != '{')
            return new ObjectNode(start, ReadItems(opened: null, () => ReadField(depth: 0, opened: null)));

        var root = ReadObject(depth: 0);
        _scanner.SkipLines();
        return _scanner.AtEnd
            ? root
            : throw _scanner.Place.Error(
                $"{_scanner.Found} follows the '}}' that closes the whole file: is there an extra '}}'?");
    }

    /// <summary>Reads <c>KEY=VALUE</c>. A list needs no brackets here, which shells would want quoted.</summary>
    public Field ReadOverride()
    {
        _scanner.SkipBlanks();
        return ReadField(depth: 0, opened: null, depth =>
        {
            var values = ReadItems(opened: null, () => ReadValue(depth, inList: true));
            return values is [var only] ? only : new ListNode(start, values);
        });
    }

    private ObjectNode ReadObject(int depth)
    {
        var opened = Open("{", "}", depth);
        return new ObjectNode(opened.Place, ReadItems(opened, () => ReadField(depth + 1, opened)));
    }

    private ListNode ReadList(int depth)
    {
        var opened = Open("[", "]", depth);
        return new ListNode(opened.Place, ReadItems(opened, () => ReadValue(depth + 1, inList: true)));
    }

    private Bracket Open(string opening, string closing, int depth)
    {
        CheckDepth(depth);
        _scanner.Take(opening);
        return new Bracket(_scanner.Place, opening, closing);
    }

    private void CheckDepth(int depth)
    {
        if (depth >= SweepLimits.Nesting)
            throw _scanner.Place.Error($"values are nested more than {SweepLimits.Nesting} deep");
    }

    /// <summary>Reads items that commas or line ends separate, up to the closing bracket or the end of the text.</summary>
    private List<T> ReadItems<T>(Bracket? opened, Func<T> readItem)
    {
        var items = new List<T>();
        _scanner.SkipLines();
        while (opened is null ? !_scanner.AtEnd : !_scanner.Take(opened.Closing))
        {
            if (_scanner.AtEnd)
                throw opened!.Place.Error($"this '{opened.Opening}' is never closed: a '{opened.Closing}' is missing");
            if (_scanner.Next is '}' or ']')
                throw opened?.NotClosedBefore(_scanner) ?? _scanner.Place.Error($"this extra {_scanner.Found} closes nothing");
            items.Add(readItem());

            var separated = _scanner.SkipLines() | _scanner.Take(",");
            _scanner.SkipLines();
            if (!separated && _scanner.Next is not ('\n' or '}' or ']'))
                throw Unseparated(opened);
        }
        return items;
    }

    private BadInputException Unseparated(Bracket? opened) => opened?.Opening == "["
        ? _scanner.Place.Error($"found {_scanner.Found} in the list that begins {opened.Place.Mention}: "
            + "is its ']' missing, or the '{' of a model?")
        : _scanner.Place.Error($"found {_scanner.Found} inside a value: put a comma between two settings on one line, "
            + $"and quotes round text that holds {_scanner.Found}");

    private Field ReadField(int depth, Bracket? opened, Func<int, Node>? readValue = null)
    {
        var place = _scanner.Place;
        if (_scanner.Next == '{' && opened is not null)
            throw opened.NotClosedBefore(_scanner);
        var path = ReadPath();
        depth += path.Count - 1;
        CheckDepth(depth);

        var appends = ReadAssignment(path, place);
        var field = new Field(place, path[^1], readValue?.Invoke(depth) ?? ReadValue(depth, inList: false), appends);
        for (var i = path.Count - 2; i >= 0; i--)
            field = new Field(place, path[i], new ObjectNode(place, [field])) { IsDotted = true };
        return field;
    }

    /// <summary>Moves from the end of a key to its value, and says whether the sign between them was <c>+=</c>.</summary>
    private bool ReadAssignment(List<Key> path, Place place)
    {
        if (path[0].Written == "include" || path[0].Written.StartsWith("include ", StringComparison.Ordinal))
            throw place.Error("include is not supported: a run stores its sweep as one file, so paste the settings in");
        CheckSigns(path, place);
        _scanner.SkipLines();
        var appends = _scanner.Take("+=");
        if (!appends && !_scanner.Take("=") && !_scanner.Take(":") && _scanner.Next != '{')
        {
            var written = Place.Quote(string.Join('.', path.Select(key => key.Written)));
            throw place.Error($"{written} is not a setting: write KEY = VALUE, a list as [a, b], and # before a comment");
        }

        // Otherwise a forgotten value would swallow the next line's key.
        var onLaterLine = _scanner.SkipLines();
        if (_scanner.AtEnd || _scanner.Next is ',' or '}' or ']' || (onLaterLine && AtNextSetting()))
            throw place.Error($"{path[^1]} has no value");
        return appends;
    }

    /// <summary>Keys match whatever their dashes, so "-- bins = 7" and "bins -= 7" would both set the bins to 7.</summary>
    private void CheckSigns(List<Key> path, Place place)
    {
        if (dialect == Dialect.Version1)
            return;
        if (Characters.IsDash(path[0].Written[0]))
            throw place.Error($"{path[0]} is no key, since it begins with a dash: put # before a comment, and a list in [ ]");
        if (Characters.IsDash(path[^1].Written[^1]) && _scanner.Next == '=')
            throw place.Error("-= is not supported: write the whole new value after =");
        _scanner.SkipBlanks();
        if (_scanner.Next == '[' && char.IsAsciiDigit(_scanner.Peek(1)) && _scanner.Peek(2) == ']'
            && (_scanner.Peek(3) is '.' or '=' || _scanner.Peek(4) == '='))
            throw place.Error(ListAdvice.NoPositions(path[^1].ToString()));
        if (_scanner.At("=+"))
            warnings.Add(place, $"=+ replaces the value of {path[^1]}: to add to a list, write +=");
    }

    private bool AtNextSetting()
    {
        var mark = _scanner.Mark;
        var word = _scanner.AtQuote ? _scanner.ReadQuotation() : _scanner.ReadWords();
        _scanner.SkipBlanks();
        var found = word != "" && _scanner.Next is '=' or ':' or '{' or '+';
        _scanner.Mark = mark;
        return found;
    }

    private List<Key> ReadPath()
    {
        var path = new List<Key>();
        do
        {
            CheckDepth(path.Count);
            var written = _scanner.AtQuote ? _scanner.ReadQuotation() : _scanner.ReadWords(stopAtDot: true);
            path.Add(written != "" ? KeyOf(written) : throw _scanner.Place.Error($"expected a key, but found {_scanner.Found}"));
        }
        while (_scanner.Take("."));
        return path;
    }

    private Key KeyOf(string written) => new(dialect == Dialect.Version1 && written is ['_', .. var rest] ? $"-{rest}" : written);

    private Node ReadValue(int depth, bool inList)
    {
        var place = _scanner.Place;
        var parts = new List<Node>();
        for (var spaced = false; ReadPart(depth, inList, parts.LastOrDefault()) is { } part; spaced = _scanner.SkipBlanks())
        {
            if (spaced)
                parts.Add(new Scalar(place, " "));
            parts.Add(part);
        }
        return parts switch
        {
            [] => throw place.Error($"expected a value, but found {_scanner.Found}"),
            [var only] => only,
            _ => new Concatenation(place, parts),
        };
    }

    private Node? ReadPart(int depth, bool inList, Node? previous)
    {
        var place = _scanner.Place;
        // HOCON would merge the two, and so lose a model without a word.
        if (_scanner.Next == '{' && previous is ObjectNode)
            throw place.Error("put a comma between '}' and '{'");
        if (_scanner.Next == '{')
            return ReadObject(depth);
        if (_scanner.Next == '[')
            return ReadList(depth);
        if (_scanner.Take("${"))
            return ReadSubstitution(place);
        if (_scanner.AtQuote)
            return new Scalar(place, _scanner.ReadQuotation(), IsQuoted: true);
        if (_scanner.ReadWords() is not { Length: > 0 } words)
            return null;
        // As in run#3 or pi//2.
        if (_scanner.AtComment && char.IsLetterOrDigit(_scanner.Peek(_scanner.Next == '#' ? 1 : 2)))
        {
            warnings.Add(place, $"a comment begins right after {Place.Quote(words)}: "
                + "put a space before it, or quotes round a text that holds # or //");
        }
        return ReadAfterComma(new Scalar(place, words), inList);
    }

    /// <summary>Keeps what follows a comma between digits, so that the number's reader can name a decimal comma.</summary>
    private Scalar ReadAfterComma(Scalar scalar, bool inList)
    {
        if (!char.IsAsciiDigit(scalar.Text[^1]) || _scanner.Next != ',' || !char.IsAsciiDigit(_scanner.Peek(1)))
            return scalar;
        var mark = _scanner.Mark;
        _scanner.Take(",");
        var rest = _scanner.ReadWords();
        // Else [4x2,048] would be the sizes 4x2 and 48. A plain number's own reader sees to this.
        if (!inList || (dialect != Dialect.Version1 && rest is ['0', >= '0' and <= '9', ..] && EndsInSecondNumber(scalar.Text)))
            throw scalar.Place.Error(CommaAdvice.For($"{scalar.Text},{rest}"));
        _scanner.Mark = mark;
        return scalar with { AfterComma = rest };
    }

    private static bool EndsInSecondNumber(string text) =>
        text.AsSpan().ContainsAny("xX×") || text.Contains("..", StringComparison.Ordinal);

    private Substitution ReadSubstitution(Place place)
    {
        if (_scanner.Next == '?')
            throw place.Error("${?...} and environment variables are not supported: pass the value with --set KEY=VALUE");
        _scanner.SkipBlanks();
        var path = ReadPath();
        _scanner.SkipBlanks();
        if (!_scanner.Take("}"))
            throw place.Error("this '${' is never closed");
        substituted.Add(path[0]);
        return new Substitution(place, path);
    }

    private sealed record Bracket(Place Place, string Opening, string Closing)
    {
        public BadInputException NotClosedBefore(Scanner scanner) => scanner.Place.Error(
            $"found {scanner.Found} while the '{Opening}' {Place.Mention} is still open: "
            + $"a '{Closing}' is missing, or this {scanner.Found} is extra");
    }
}

namespace HardcoreSpins.Sweeps.Hocon;

/// <summary>
/// A strict reader of HOCON. Akka's own accepts missing braces, reads "0,5" as 5 and gives no line numbers.
/// </summary>
/// <remarks>
/// It descends recursively through this grammar, in which a comma or a line end separates two fields or two items:
/// <code>
/// document = fields | object           object = "{" fields "}"         list = "[" values "]"
/// field    = path ("=" | ":" | "+=") value | path object               path = key ("." key)*
/// value    = part+, on one line        part   = object | list | "${" path "}" | quotation | words
/// </code>
/// The only state is the scanner's position, so a parser reads its text once. These always hold:
/// <list type="bullet">
/// <item>A method that reads a piece of the grammar starts at its first character. It ends after its last one, or after the
/// blanks behind that, and leaves the separator to <see cref="ReadItems"/>.</item>
/// <item><c>depth</c> counts the brackets and the dots of keys around the piece. It is checked against
/// <see cref="SweepLimits.Nesting"/> before each descent, so no text can overflow the stack.</item>
/// <item><c>opened</c> is the innermost bracket that is still open, or null at the top of a text without one.</item>
/// <item>Nothing is merged or substituted here. Repeated keys stay in their order, for the <see cref="Resolver"/>.</item>
/// </list>
/// </remarks>
/// <param name="substituted">Receives the first key of each <c>${path}</c>. A file and its overrides share one set.</param>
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
        if (!_scanner.AtEnd)
        {
            throw _scanner.Place.Error(
                $"{_scanner.Found} follows the '}}' that closes the whole file: is there an extra '}}'?");
        }
        return root;
    }

    /// <summary>Reads <c>KEY=VALUE</c>. A list needs no brackets here, which shells would want quoted.</summary>
    public Field ReadOverride()
    {
        _scanner.SkipBlanks();
        return ReadField(depth: 0, opened: null, ReadValueOrBareList);

        Node ReadValueOrBareList(int depth)
        {
            var values = ReadItems(opened: null, () => ReadValue(depth, inList: true));
            return values is [var only] ? only : new ListNode(start, values);
        }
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
        while (!TakeEndOfItems(opened))
        {
            if (_scanner.AtEnd)
                throw opened!.Place.Error($"this '{opened.Opening}' is never closed: a '{opened.Closing}' is missing");
            if (_scanner.Next is '}' or ']')
                throw opened?.NotClosedBefore(_scanner) ?? _scanner.Place.Error($"this extra {_scanner.Found} closes nothing");
            items.Add(readItem());

            var hasLineEnded = _scanner.SkipLines();
            var hasComma = _scanner.Take(",");
            _scanner.SkipLines();
            var wasLast = _scanner.Next is '\n' or '}' or ']';
            if (!hasLineEnded && !hasComma && !wasLast)
                throw Unseparated(opened);
        }
        return items;
    }

    private bool TakeEndOfItems(Bracket? opened) => opened is null ? _scanner.AtEnd : _scanner.Take(opened.Closing);

    private BadInputException Unseparated(Bracket? opened) => opened?.Opening == "["
        ? _scanner.Place.Error($"found {_scanner.Found} in the list that begins {opened.Place.Mention}: "
            + "is its ']' missing, or the '{' of a model?")
        : _scanner.Place.Error($"found {_scanner.Found} inside a value: put a comma between two settings on one line, "
            + $"and quotes round text that holds {_scanner.Found}");

    /// <param name="readValue">Reads the value at a given depth, in place of <see cref="ReadValue"/>.</param>
    private Field ReadField(int depth, Bracket? opened, Func<int, Node>? readValue = null)
    {
        var place = _scanner.Place;
        if (_scanner.Next == '{' && opened is not null)
            throw opened.NotClosedBefore(_scanner);
        var path = ReadPath();
        depth += path.Count - 1;
        CheckDepth(depth);

        var appends = ReadAssignment(path, place);
        var value = readValue is null ? ReadValue(depth, inList: false) : readValue(depth);
        var field = new Field(place, path[^1], value, appends);
        // a.b.c = 1 is short for a { b { c = 1 } }.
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
        var hasSign = appends || _scanner.Take("=") || _scanner.Take(":");
        if (!hasSign && _scanner.Next != '{')
        {
            var written = Place.Quote(string.Join('.', path.Select(key => key.Written)));
            throw place.Error($"{written} is not a setting: write KEY = VALUE, a list as [a, b], and # before a comment");
        }

        // A value may begin on a later line, but a forgotten one must not swallow the next setting.
        var onLaterLine = _scanner.SkipLines();
        var atEndOfField = _scanner.AtEnd || _scanner.Next is ',' or '}' or ']';
        if (atEndOfField || (onLaterLine && AtNextSetting()))
            throw place.Error($"{path[^1]} has no value");
        return appends;
    }

    /// <summary>
    /// Refuses signs from other languages. Dashes do not count in a key, so "-- bins = 7" and "bins -= 7" would both set the
    /// bins to 7.
    /// </summary>
    private void CheckSigns(List<Key> path, Place place)
    {
        if (dialect == Dialect.Version1)
            return;
        if (Characters.IsDash(path[0].Written[0]))
            throw place.Error($"{path[0]} is no key, since it begins with a dash: put # before a comment, and a list in [ ]");
        if (Characters.IsDash(path[^1].Written[^1]) && _scanner.Next == '=')
            throw place.Error("-= is not supported: write the whole new value after =");
        _scanner.SkipBlanks();
        if (AtListIndex())
            throw place.Error(ListAdvice.NoPositions(path[^1].ToString()));
        if (_scanner.At("=+"))
            warnings.Add(place, $"=+ replaces the value of {path[^1]}: to add to a list, write +=");
    }

    /// <summary>Whether the <c>[0]</c> of <c>sizes[0] = 8</c> or <c>models[0].delta</c> comes next.</summary>
    private bool AtListIndex()
    {
        var isDigitInBrackets = _scanner.Next == '[' && char.IsAsciiDigit(_scanner.Peek(1)) && _scanner.Peek(2) == ']';
        return isDigitInBrackets && (_scanner.Peek(3) is '.' or '=' || _scanner.Peek(4) == '=');
    }

    private bool AtNextSetting()
    {
        var mark = _scanner.Mark();
        var word = _scanner.AtQuote ? _scanner.ReadQuotation() : _scanner.ReadWords();
        _scanner.SkipBlanks();
        var found = word != "" && _scanner.Next is '=' or ':' or '{' or '+';
        _scanner.ReturnTo(mark);
        return found;
    }

    private List<Key> ReadPath()
    {
        var path = new List<Key>();
        do
        {
            CheckDepth(path.Count);
            var written = _scanner.AtQuote ? _scanner.ReadQuotation() : _scanner.ReadWords(stopAtDot: true);
            if (written == "")
                throw _scanner.Place.Error($"expected a key, but found {_scanner.Found}");
            path.Add(KeyOf(written));
        }
        while (_scanner.Take("."));
        return path;
    }

    private Key KeyOf(string written)
    {
        // Version 1.0 took a leading underscore for a separator, like a dash, and so read _bins as bins.
        if (dialect == Dialect.Version1 && written.StartsWith('_'))
            return new Key("-" + written[1..]);
        return new Key(written);
    }

    private Node ReadValue(int depth, bool inList)
    {
        var place = _scanner.Place;
        var parts = new List<Node>();
        var followsBlank = false;
        while (ReadPart(depth, inList, parts.LastOrDefault()) is { } part)
        {
            // A blank between two parts counts if they join into a text.
            if (followsBlank)
                parts.Add(new Scalar(place, " "));
            parts.Add(part);
            followsBlank = _scanner.SkipBlanks();
        }
        return parts switch
        {
            [] => throw place.Error($"expected a value, but found {_scanner.Found}"),
            [var only] => only,
            _ => new Concatenation(place, parts),
        };
    }

    /// <summary>Null at the end of the value.</summary>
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
        var words = _scanner.ReadWords();
        if (words == "")
            return null;
        if (AtCommentInsideWord())
        {
            warnings.Add(place, $"a comment begins right after {Place.Quote(words)}: "
                + "put a space before it, or quotes round a text that holds # or //");
        }
        return ReadAfterComma(new Scalar(place, words), inList);
    }

    /// <summary>As in run#3 or pi//2.</summary>
    private bool AtCommentInsideWord()
    {
        var signLength = _scanner.Next == '#' ? 1 : 2;
        return _scanner.AtComment && char.IsLetterOrDigit(_scanner.Peek(signLength));
    }

    /// <summary>Keeps what follows a comma between digits, so that the number's reader can name a decimal comma.</summary>
    private Scalar ReadAfterComma(Scalar scalar, bool inList)
    {
        var isCommaBetweenDigits =
            char.IsAsciiDigit(scalar.Text[^1]) && _scanner.Next == ',' && char.IsAsciiDigit(_scanner.Peek(1));
        if (!isCommaBetweenDigits)
            return scalar;
        var mark = _scanner.Mark();
        _scanner.Take(",");
        var rest = _scanner.ReadWords();
        // [4x2,048] must not become the sizes 4x2 and 48. For a plain number, as in [2,048], Numbers.Whole makes this check.
        var hasLeadingZero = rest is ['0', >= '0' and <= '9', ..];
        var splitsSecondNumber = dialect != Dialect.Version1 && hasLeadingZero && EndsInSecondNumber(scalar.Text);
        if (!inList || splitsSecondNumber)
            throw scalar.Place.Error(CommaAdvice.For($"{scalar.Text},{rest}"));
        _scanner.ReturnTo(mark);
        return scalar with { AfterComma = rest };
    }

    /// <summary>As a rectangle or a range does: 4x32 or 4..16.</summary>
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

    /// <summary>An open bracket, kept so that an error can say where it was opened.</summary>
    private sealed record Bracket(Place Place, string Opening, string Closing)
    {
        public BadInputException NotClosedBefore(Scanner scanner) => scanner.Place.Error(
            $"found {scanner.Found} while the '{Opening}' {Place.Mention} is still open: "
            + $"a '{Closing}' is missing, or this {scanner.Found} is extra");
    }
}

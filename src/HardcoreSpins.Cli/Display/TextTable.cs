namespace HardcoreSpins.Cli;

/// <summary>
/// Columns of plain text. A table that is too wide comes in parts, one below the other. Each part repeats the first columns,
/// as many as tell the rows apart.
/// </summary>
internal sealed class TextTable<T>(IReadOnlyList<T> rows)
{
    private const string Gap = "  ";
    private readonly List<Column> _columns = [];

    private enum Role
    {
        Value,
        Flags,
        Note,
    }

    /// <summary>Adds a column, unless all its cells are empty.</summary>
    public TextTable<T> With(string heading, Func<T, object?> cell, bool alignRight = false) =>
        Add(heading, cell, Role.Value, alignRight);

    /// <summary>Adds warnings, which go with every part: below their row if there is no room beside it.</summary>
    public TextTable<T> WithFlags(string heading, Func<T, IEnumerable<string>> flags) =>
        Add(heading, row => string.Join(' ', flags(row)), Role.Flags);

    /// <summary>Adds remarks, which go with the first part in the same way.</summary>
    public TextTable<T> WithNote(string heading, Func<T, string> note) => Add(heading, note, Role.Note);

    /// <summary>The headings and then the rows, for standard output; nothing without rows.</summary>
    public IEnumerable<string> Lines() => Lines(Window.Width);

    public IEnumerable<string> Lines(int width) => Window.WithGapsBetween(Parts(width));

    /// <summary>The lines of each part.</summary>
    public IEnumerable<IEnumerable<string>> Parts(int width)
    {
        if (_columns.Count == 0)
            return [];
        if (WidthOf(_columns) <= width)
            return [Part(_columns, width)];

        var values = _columns.FindAll(column => column.Role == Role.Value);
        var keys = values[..Math.Min(KeyCount(values), values.Count)];
        List<List<Column>> parts = [[.. keys]];
        foreach (var column in values.Skip(keys.Count))
        {
            var hasOwnColumn = parts[^1].Count > keys.Count;
            if (hasOwnColumn && WidthOf([.. parts[^1], column]) > width)
                parts.Add([.. keys]);
            parts[^1].Add(column);
        }
        return parts.Select((part, index) => Part(_columns.FindAll(column => Belongs(column, part, index)), width));

        static bool Belongs(Column column, List<Column> part, int index) =>
            part.Contains(column) || column.Role == Role.Flags || (column.Role == Role.Note && index == 0);
    }

    private static int WidthOf(IEnumerable<Column> columns) => columns.Sum(column => column.Width + Gap.Length) - Gap.Length;

    private TextTable<T> Add(string heading, Func<T, object?> cell, Role role, bool alignRight = false)
    {
        string[] cells = [heading, .. rows.Select(row => Messages.Printable(cell(row)?.ToString() ?? ""))];
        if (cells.Skip(1).Any(text => text != ""))
            _columns.Add(new Column(cells, role, alignRight));
        return this;
    }

    /// <summary>How many of the first columns it takes to tell all rows apart; one if no number does.</summary>
    private int KeyCount(List<Column> values)
    {
        for (var count = 1; count <= values.Count; count++)
        {
            var keys = values[..count];
            if (Enumerable.Range(1, rows.Count).DistinctBy(line => Joined(keys, line)).Count() == rows.Count)
                return count;
        }
        return 1;
    }

    private IEnumerable<string> Part(List<Column> columns, int width) =>
        Unwrapped(columns, width).SelectMany(line => Window.Wrap(line, width));

    /// <summary>The headings and the rows. Flags and notes that do not fit beside their row go below it.</summary>
    private IEnumerable<string> Unwrapped(List<Column> columns, int width)
    {
        var beside = columns.ToList();
        while (WidthOf(beside) > width && beside.FindLast(column => column.Role != Role.Value) is { } remark)
            beside.Remove(remark);
        var below = columns.Except(beside).ToList();

        yield return Joined(beside, line: 0);
        for (var line = 1; line <= rows.Count; line++)
        {
            yield return Joined(beside, line);
            foreach (var column in below.Where(column => column.Cells[line] != ""))
                yield return Gap + column.Labelled(line);
        }
    }

    private static string Joined(List<Column> columns, int line) =>
        string.Join(Gap, columns.Select(column => column.Padded(line))).TrimEnd();

    /// <param name="Cells">The heading is the first.</param>
    private sealed record Column(string[] Cells, Role Role, bool AlignRight)
    {
        public int Width { get; } = Cells.Max(text => text.Length);

        public string Padded(int line) => AlignRight ? Cells[line].PadLeft(Width) : Cells[line].PadRight(Width);

        public string Labelled(int line) => Cells[0] == "" ? Cells[line] : $"{Cells[0]}: {Cells[line]}";
    }
}

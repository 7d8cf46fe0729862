namespace HardcoreSpins.Cli;

/// <summary>Columns of plain text, aligned the same in a terminal and in a file.</summary>
internal sealed class TextTable<T>(IReadOnlyList<T> rows)
{
    private const string Gap = "  ";
    private readonly List<string[]> _columns = [];

    /// <summary>Adds a column, unless all its cells are empty.</summary>
    public TextTable<T> With(string heading, Func<T, object?> cell, bool alignRight = false)
    {
        string[] cells = [heading, .. rows.Select(row => Messages.Printable(cell(row)?.ToString() ?? ""))];
        var width = cells.Max(text => text.Length);
        if (cells.Skip(1).Any(text => text != ""))
            _columns.Add([.. cells.Select(text => alignRight ? text.PadLeft(width) : text.PadRight(width))]);
        return this;
    }

    /// <summary>The headings and then the rows; nothing without rows.</summary>
    public IEnumerable<string> Lines() => Enumerable.Range(0, rows.Count == 0 ? 0 : rows.Count + 1)
        .Select(line => string.Join(Gap, _columns.Select(column => column[line])).TrimEnd());
}

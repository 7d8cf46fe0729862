using System.Globalization;

namespace HardcoreSpins.Analysis;

/// <summary>Named columns, and rows whose cells are text, integers, doubles or null. All formats come from these.</summary>
/// <param name="Name">The file's name without its extension.</param>
public sealed record Table(string Name, IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>Writes CSV with LF line ends. A double has the fewest digits that read back as the same bits.</summary>
    public void WriteCsv(TextWriter writer)
    {
        writer.Write(string.Join(',', Columns) + '\n');
        foreach (var row in Rows)
            writer.Write(string.Join(',', row.Select(Cell)) + '\n');
    }

    private static string Cell(object? cell) => cell switch
    {
        null => "",
        string text => Quoted(text),
        // Adding 0 turns −0 into 0.
        double number => double.IsFinite(number) ? (number + 0.0).ToString("R", CultureInfo.InvariantCulture) : "",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };

    private static string Quoted(string text)
    {
        // A spreadsheet would run text that starts like a formula. It shows it as text after an apostrophe.
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        return text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}

using System.Globalization;
using System.Net;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>
/// A table for reading: each value is joined with its error, and columns that are empty throughout are left out.
/// </summary>
internal static class HtmlTable
{
    // A cell with more characters may wrap.
    private const int LongestShortCell = 40;

    // The files have these last, for the sake of old scripts. A reader wants them first.
    private static readonly string[] LeadingColumns = ["lattice", "components"];

    public static void Write(TextWriter page, Table table)
    {
        // The rows are made twice, since those of a large sweep are too many to hold.
        var columns = ShownColumns(table);
        page.WriteLine($"<div class=\"table\"><table id=\"{table.Name}\">");
        page.WriteLine($"<tr>{string.Concat(columns.Select(column => Heading(table.Columns[column])))}</tr>");
        foreach (var row in table.Rows)
            page.WriteLine($"<tr>{string.Concat(columns.Select(column => Cell(table, row, column)))}</tr>");
        page.WriteLine("</table></div>");
    }

    /// <summary>Their indices, in the order in which they are shown.</summary>
    private static int[] ShownColumns(Table table)
    {
        var all = Enumerable.Range(0, table.Columns.Count);
        var filled = table.Rows.SelectMany(row => all.Where(column => row[column] is not (null or ""))).ToHashSet();
        int[] shown = [.. all.Where(column => filled.Contains(column) && !IsErrorOfPrevious(table, column))];
        return [.. shown.Where(IsLeading), .. shown.Where(column => !IsLeading(column))];

        bool IsLeading(int column) => LeadingColumns.Contains(table.Columns[column]);
    }

    private static bool IsErrorOfPrevious(Table table, int column)
    {
        if (column == 0 || column >= table.Columns.Count)
            return false;
        var name = table.Columns[column];
        return name == "err" || name == table.Columns[column - 1] + "_err";
    }

    // The name in the files shows on hover.
    private static string Heading(string column) => $"<th title=\"{column}\">{Notation.Html(Headings.Of(column))}</th>";

    private static string Cell(Table table, object?[] row, int column)
    {
        var isNameOfFit = table.Name == "fits" && table.Columns[column] == "name";
        if (isNameOfFit && row[column] is string fit)
            return $"<td title=\"{fit}\">{Notation.Html(Headings.OfFitNamed(fit))}</td>";

        var text = TextOf(table, row, column);
        var attribute = text.Length > LongestShortCell ? " class=\"long\"" : "";
        return $"<td{attribute}>{WebUtility.HtmlEncode(text)}</td>";
    }

    private static string TextOf(Table table, object?[] row, int column) => row[column] switch
    {
        "kt" when table.Columns[column] == "kind" => "Kosterlitz-Thouless",
        double value when IsErrorOfPrevious(table, column + 1) => new Estimate(value, (double?)row[column + 1]).ToString(),
        double angle when table.Columns[column] == "delta_over_pi" => angle.ToString("0.######", CultureInfo.InvariantCulture),
        double value => Rounded(value),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture)!,
    };

    /// <summary>To three digits, except that hundreds and thousands are written out whole.</summary>
    private static string Rounded(double value) =>
        value.ToString(Math.Abs(value) is >= 100 and < 1e6 ? "F0" : "g3", CultureInfo.InvariantCulture);
}

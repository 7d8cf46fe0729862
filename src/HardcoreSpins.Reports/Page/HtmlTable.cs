using System.Globalization;
using System.Net;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>
/// A table for reading: each value is joined with its error, and columns that are empty throughout are left out.
/// </summary>
internal static class HtmlTable
{
    // The files have these last, for the sake of old scripts. A reader wants them first.
    private static readonly string[] First = ["lattice", "components"];

    public static void Write(TextWriter page, Table table)
    {
        // The rows are made twice, since those of a large sweep are too many to hold.
        var (rows, columns) = (table.Rows, table.Columns);
        var filled = rows.SelectMany(row => Enumerable.Range(0, columns.Count).Where(column => row[column] is not (null or "")))
            .ToHashSet();
        int[] shown =
            [.. Enumerable.Range(0, columns.Count)
                .Where(column => !IsError(column) && filled.Contains(column))
                .OrderBy(column => !First.Contains(columns[column]))];

        page.WriteLine($"<div class=\"table\"><table id=\"{table.Name}\">");
        page.WriteLine($"<tr>{string.Concat(shown.Select(column => Heading(columns[column])))}</tr>");
        foreach (var row in rows)
            page.WriteLine($"<tr>{string.Concat(shown.Select(column => Cell(row, column)))}</tr>");
        page.WriteLine("</table></div>");

        // The name in the files shows on hover.
        static string Heading(string column) => $"<th title=\"{column}\">{Notation.Html(Headings.Of(column))}</th>";

        bool IsError(int column) =>
            column > 0 && column < columns.Count && (columns[column] == "err" || columns[column] == columns[column - 1] + "_err");

        string Cell(object?[] row, int column)
        {
            if ((table.Name, columns[column], row[column]) is ("fits", "name", string fit))
                return $"<td title=\"{fit}\">{Notation.Html(Headings.OfFitNamed(fit))}</td>";
            var text = row[column] switch
            {
                "kt" when columns[column] == "kind" => "Kosterlitz-Thouless",
                double value when IsError(column + 1) => new Estimate(value, (double?)row[column + 1]).ToString(),
                double value when columns[column] == "delta_over_pi" => value.ToString("0.######", CultureInfo.InvariantCulture),
                double value => value.ToString(Math.Abs(value) is >= 100 and < 1e6 ? "F0" : "g3", CultureInfo.InvariantCulture),
                var other => Convert.ToString(other, CultureInfo.InvariantCulture)!,
            };
            return $"<td{(text.Length > 40 ? " class=\"long\"" : "")}>{WebUtility.HtmlEncode(text)}</td>";
        }
    }
}

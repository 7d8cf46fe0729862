using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Tells the titles and the header at the top of an edge file from its edges, whose sites may have names too.</summary>
internal static class EdgeFileHeader
{
    private const int MostLines = 10;

    /// <returns>The number of the last line before the edges, or 0; and what the columns mean.</returns>
    public static (int Lines, EdgeColumns Columns) Find(string text, string path, WarningList warnings)
    {
        // A table may begin in any column of its sheet.
        var top = TopRows(text);
        var margin = top.Select(row => row.Fields.TakeWhile(field => field == "").Count()).DefaultIfEmpty().Min();
        var rows = top.ConvertAll(row => row with { Fields = row.Fields[margin..] });
        var (lines, columns) = FindIn(rows, row => NamesNoSite(row, text, margin), path, warnings);
        return (lines, columns.Behind(margin));
    }

    private static (int Lines, EdgeColumns Columns) FindIn(List<Row> top, Func<Row, bool> namesNoSite, string path, WarningList warnings)
    {
        var known = top.FindIndex(row => EdgeColumns.OfKnownHeader(row.Fields) is not null);
        var numbered = top.FindIndex(row => row.Fields.Take(2).Any(SiteLabels.IsNumber) && !IsTitle(row));
        if (known >= 0 && (numbered < 0 || known <= numbered))
            return WithHeader(known, EdgeColumns.OfKnownHeader(top[known].Fields)!);

        // Above sites with numbers, no line of words is an edge.
        var hasNumberedSites = numbered >= 0 && top[numbered].Fields is [var site, var other, ..]
            && SiteLabels.IsNumber(site) && SiteLabels.IsNumber(other);
        if (hasNumberedSites && numbered > 0)
            return WithHeader(numbered - 1, EdgeColumns.OfHeader(top[numbered - 1].Fields));

        var first = top.FindIndex(row => !IsTitle(row));
        if (first < 0)
            return (0, EdgeColumns.WithoutHeader);
        if (!hasNumberedSites && first + 1 < top.Count && namesNoSite(top[first]))
        {
            warnings.Add(new Place(path, top[first].Line), "this line is read as a header, since no other line has its names");
            return WithHeader(first, EdgeColumns.OfHeader(top[first].Fields));
        }
        return (top[first].Line - 1, EdgeColumns.WithoutHeader);

        (int, EdgeColumns) WithHeader(int index, EdgeColumns columns)
        {
            var countsRows = CountsRowsWithoutTitle(top[index], top[(index + 1)..]);
            return (top[index].Line, countsRows ? columns.Behind(1) : columns);
        }
    }

    private static List<Row> TopRows(string text)
    {
        List<Row> rows = [];
        var line = new EdgeLine(text);
        while (rows.Count < MostLines && line.MoveNext())
            rows.Add(new Row(line.Number, [.. Enumerable.Range(0, line.Count).Select(field => line[field].ToString())]));
        return rows;
    }

    /// <summary>A line of words that can be no edge: it has only one field, or words where a weight would be.</summary>
    private static bool IsTitle(Row row) => !SiteLabels.IsNumber(row.Fields[0])
        && (row.Fields.Length == 1 || (row.Fields.Length > 3 && row.Fields[2..].Any(field => field.Any(char.IsLetter))));

    /// <summary>R's write.table begins each row with its number, and gives that column no place in the header.</summary>
    private static bool CountsRowsWithoutTitle(Row header, List<Row> rows) => rows.Count > 1 && rows.Index().All(
        row => row.Item.Fields.Length == header.Fields.Length + 1 && row.Item.Fields[0] == $"{row.Index + 1}")
        && rows.Exists(row => row.Fields[^1] is not ("1" or "1.0" or "{}") && !row.Fields[^1].StartsWith('{'));

    /// <summary>If such a line were an edge, it would be a piece of the graph by itself.</summary>
    private static bool NamesNoSite(Row row, string text, int margin)
    {
        if (row.Fields.Length < 2 || Array.Exists(row.Fields, field => SiteLabels.IsNumber(field) || field.StartsWith('{')))
            return false;
        var line = new EdgeLine(text);
        while (line.MoveNext())
        {
            if (line.Number > row.Line && (IsInRow(line[margin]) || IsInRow(line[margin + 1])))
                return false;
        }
        return true;

        bool IsInRow(ReadOnlySpan<char> name) => name.SequenceEqual(row.Fields[0]) || name.SequenceEqual(row.Fields[1]);
    }

    private sealed record Row(int Line, string[] Fields);
}

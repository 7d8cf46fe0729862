using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Tells the titles and the header at the top of an edge file from its edges, whose sites may have names too.</summary>
internal sealed class EdgeFileHeader
{
    private const int MostLines = 10;

    private readonly string _text;

    // The number of empty columns to the left of the table, which may begin anywhere on its sheet.
    private readonly int _margin;

    // The first lines that hold anything, without the margin.
    private readonly List<Row> _top;

    public EdgeFileHeader(string text)
    {
        _text = text;
        List<Row> rows = [];
        var line = new EdgeLine(text);
        while (rows.Count < MostLines && line.MoveNext())
            rows.Add(new Row(line.Number, [.. Enumerable.Range(0, line.Count).Select(field => line[field].ToString())]));
        _margin = rows.Select(row => row.Fields.TakeWhile(field => field == "").Count()).DefaultIfEmpty().Min();
        _top = rows.ConvertAll(row => row with { Fields = row.Fields[_margin..] });
    }

    /// <returns>The number of the last line before the edges, or 0; and what the columns mean.</returns>
    public (int Lines, EdgeColumns Columns) Find(string path, WarningList warnings)
    {
        var known = _top.FindIndex(row => EdgeColumns.OfKnownHeader(row.Fields) is not null);
        var numbered = _top.FindIndex(row => row.Fields.Take(2).Any(SiteLabels.IsNumber) && !IsTitle(row));

        // In a network of flows, two sites may be called source and target.
        if (known >= 0 && (numbered < 0 ? NamesNoSite(_top[known]) : known <= numbered))
            return EndingWith(known, EdgeColumns.OfKnownHeader(_top[known].Fields)!);

        // Above sites with numbers, no line of words is an edge.
        var hasNumberedSites = numbered >= 0 && _top[numbered].Fields.Take(2).All(SiteLabels.IsNumber);
        if (hasNumberedSites && numbered > 0)
            return EndingWith(numbered - 1, EdgeColumns.OfHeader(_top[numbered - 1].Fields));

        var first = _top.FindIndex(row => !IsTitle(row));
        var mayBeHeader = first >= 0 && first + 1 < _top.Count && IsAllWords(_top[first]);
        if (mayBeHeader && NamesNoSite(_top[first]))
        {
            warnings.Add(new Place(path, _top[first].Line), "this line is read as a header, since no other line has its names");
            return EndingWith(first, EdgeColumns.OfHeader(_top[first].Fields));
        }
        return (first < 0 ? 0 : _top[first].Line - 1, EdgeColumns.WithoutHeader.Behind(_margin));
    }

    /// <summary>A line that can be no edge: it has only one word, or several more than two sites and a weight.</summary>
    private static bool IsTitle(Row row)
    {
        var isSentence = row.Fields.Length > 3 && row.Fields[2..].Any(field => field.Any(char.IsLetter));
        return !SiteLabels.IsNumber(row.Fields[0]) && (row.Fields.Length == 1 || isSentence);
    }

    private static bool IsAllWords(Row row) =>
        !Array.Exists(row.Fields, field => SiteLabels.IsNumber(field) || field.StartsWith('{'));

    private (int Lines, EdgeColumns Columns) EndingWith(int header, EdgeColumns columns) =>
        (_top[header].Line, columns.Behind(CountsRowsWithoutTitle(header) ? _margin + 1 : _margin));

    /// <summary>R's write.table begins each row with its number, and gives that column no place in the header.</summary>
    private bool CountsRowsWithoutTitle(int header)
    {
        var rows = _top[(header + 1)..];
        var width = _top[header].Fields.Length + 1;
        var areCounted = rows.Index().All(row => row.Item.Fields.Length == width && row.Item.Fields[0] == $"{row.Index + 1}");
        var mayEndInWeights = rows.TrueForAll(row => row.Fields[^1] is "1" or "1.0" or ['{', ..]);
        var namesLastColumn = _top[header].Fields is [_, _, _, ..];
        return rows.Count > 1 && areCounted && (namesLastColumn || !mayEndInWeights);
    }

    /// <summary>Whether no other line has the first two names of this one. As an edge it would be a piece by itself.</summary>
    private bool NamesNoSite(Row row)
    {
        var line = new EdgeLine(_text);
        while (line.MoveNext())
        {
            if (line.Number != row.Line && (IsInRow(line[_margin]) || IsInRow(line[_margin + 1])))
                return false;
        }
        return true;

        bool IsInRow(ReadOnlySpan<char> name) =>
            !name.IsEmpty && (name.SequenceEqual(row.Fields[0]) || name.SequenceEqual(row.Fields[1]));
    }

    private sealed record Row(int Line, string[] Fields);
}

using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads the text of one edge file: two sites a line, as NetworkX, igraph or a spreadsheet saves them.</summary>
internal sealed partial class EdgeFileReader(string path, WarningList warnings)
{
    // The line of each edge so far.
    private readonly List<int> _lines = [];

    private bool _hasWarnedOfAttributes;

    public Geometry Read(string text)
    {
        var (headerLines, columns) = new EdgeFileHeader(text).Find(path, warnings);
        var edges = new EdgeCollector(new Place(path, Line: null), edge => new Place(path, _lines[edge]), warnings);
        var line = new EdgeLine(text);
        while (line.MoveNext())
        {
            if (line.Number > headerLines)
                Add(line, columns, edges);
        }
        return edges.ToGeometry();
    }

    /// <summary>One entry of a dictionary as Python or JSON writes it, such as <c>'weight': np.float64(1.0)</c>.</summary>
    [GeneratedRegex("""["']+(?<key>[^"']*)["']+\s*:\s*(np\.\w+\()?["']*(?<value>[^,})"']*)""")]
    private static partial Regex Attribute();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(EdgeLine line, EdgeColumns columns, EdgeCollector edges)
    {
        var place = new Place(path, line.Number);
        if (line[columns.Site].IsEmpty || line[columns.Other].IsEmpty || line[columns.Other][0] == '{')
            throw place.Error($"an edge needs two sites, but this line has {line.Quoted}");
        for (var field = 0; field < line.Count; field++)
        {
            if (EdgeLine.BeginsWithSpreadsheetError(line[field]))
                throw place.Error($"{Place.Quote(line[field].ToString())} is a spreadsheet's error: mend that cell");
            var isSite = field == columns.Site || field == columns.Other;
            if (!isSite && line[field] is not ("" or "1" or "{}") && !columns.IsCounter(field))
                CheckFurtherField(line[field], columns.TitleOf(field), place);
        }
        _lines.Add(line.Number);
        edges.Add(line[columns.Site], line[columns.Other]);
    }

    /// <summary>Any number beside the sites is taken for a weight, so that none is dropped unseen.</summary>
    private void CheckFurtherField(ReadOnlySpan<char> field, string? title, Place place)
    {
        if (field[0] == '{')
            CheckAttributes(field, place);
        else if (EdgeWeight.IsNumber(field) || (title is not null && EdgeColumns.IsWeight(title)))
            EdgeWeight.RequireOne(field, place);
        else if (title is null)
            throw place.Error($"{Place.Quote(field.ToString())} follows two sites: write one edge a line, and # before a remark");
    }

    private void CheckAttributes(ReadOnlySpan<char> dictionary, Place place)
    {
        if (dictionary is "{'weight': 1}" or "{'weight': 1.0}")
            return;
        foreach (Match attribute in Attribute().Matches(dictionary.ToString()))
        {
            var key = attribute.Groups["key"].Value;
            if (EdgeColumns.IsWeight(Key.Canonicalize(key)))
            {
                EdgeWeight.RequireOne(attribute.Groups["value"].ValueSpan.Trim(), place);
            }
            else if (!_hasWarnedOfAttributes)
            {
                warnings.Add(place, $"attributes such as {Place.Quote(key)} are ignored: all edges count alike");
                _hasWarnedOfAttributes = true;
            }
        }
    }
}

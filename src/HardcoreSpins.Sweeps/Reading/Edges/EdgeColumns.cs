using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>What the fields of an edge file's lines mean.</summary>
/// <param name="Site">The field of an edge's first site, counted from 0.</param>
/// <param name="Other">That of its second.</param>
/// <param name="Titles">From the header, in their canonical spelling; none if the file has no header.</param>
internal sealed record EdgeColumns(int Site, int Other, string[] Titles)
{
    private static readonly string[] OfSites = ["site", "node", "vertex"];

    // Pairs such as a, b or v1, v2 are missing, since they may well be sites.
    private static readonly (string Site, string Other)[] KnownTitles =
    [
        ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("source", "destination"),
        .. OfSites.SelectMany(word => new[] { ("from" + word, "to" + word), ("source" + word, "target" + word) }),
    ];

    private static readonly string[] WeightTitles = ["weight", "weights", "w", "j", "coupling", "strength"];
    private static readonly string[] CounterTitles = ["", "id", "index", "edge", "edgeid", "key", "label", "no", "row"];

    public static EdgeColumns WithoutHeader { get; } = new(Site: 0, Other: 1, Titles: []);

    /// <summary>The columns, if this line is surely a header; else null.</summary>
    public static EdgeColumns? OfKnownHeader(string[] fields)
    {
        var titles = Array.ConvertAll(fields, Key.Canonicalize);
        foreach (var (site, other) in KnownTitles)
        {
            if (titles.Contains(site) && titles.Contains(other))
                return new(Array.IndexOf(titles, site), Array.IndexOf(titles, other), titles);
        }

        // Both pandas and R put a column without a title first, in which they count the rows.
        var hasDefaultTitles = titles is ["", "0", "1"] or ["", "0", "1", "2"] or ["", "v1", "v2", ..];
        return hasDefaultTitles || titles is [_, _, "weight", ..] ? OfHeader(fields) : null;
    }

    /// <summary>The first two columns hold the sites, apart from one that counts the rows.</summary>
    public static EdgeColumns OfHeader(string[] fields)
    {
        var titles = Array.ConvertAll(fields, Key.Canonicalize);
        var first = titles.Length > 2 && CounterTitles.Contains(titles[0]) ? 1 : 0;
        return new(first, first + 1, titles);
    }

    public static bool IsWeight(string canonicalTitle) => WeightTitles.Contains(canonicalTitle);

    /// <summary>The same columns, behind so many that have no title.</summary>
    public EdgeColumns Behind(int columns) =>
        new(Site + columns, Other + columns, [.. Enumerable.Repeat("", columns), .. Titles]);

    /// <summary>Null if the header has no such column.</summary>
    public string? TitleOf(int field) => field < Titles.Length ? Titles[field] : null;

    /// <summary>Whether the numbers in this column only tell the rows apart.</summary>
    public bool IsCounter(int field) => TitleOf(field) is { } title && CounterTitles.Contains(title);
}

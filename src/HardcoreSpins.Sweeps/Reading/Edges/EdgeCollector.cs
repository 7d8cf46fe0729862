using System.Globalization;
using System.Runtime.CompilerServices;
using HardcoreSpins.Sweeps.Hocon;
using static System.FormattableString;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// Makes a graph of edges whose sites have any numbers or names. The sites are numbered from 0 in the order of those labels, so
/// neither the order of the edges nor the number at which they start makes a difference.
/// </summary>
/// <param name="list">Where the list as a whole is.</param>
/// <param name="placeOf">Where an edge is, by its index.</param>
internal sealed class EdgeCollector(Place list, Func<int, Place> placeOf, WarningList warnings)
{
    // Two for each edge: a site's number as it was written, or the complement (~) of its name's index.
    private readonly List<long> _ends = [];

    // Each name, with the index that it got when it first appeared.
    private readonly Dictionary<string, int> _names = [];

    private int Count => _ends.Count / 2;

    public void Add(ReadOnlySpan<char> site, ReadOnlySpan<char> other)
    {
        var edge = Count;
        if (edge == Geometry.MaxGraphBonds)
            throw PastLimit(edge, Geometry.MaxGraphBonds, "edges");
        _ends.Add(EndOf(site, edge));
        _ends.Add(EndOf(other, edge));
        if (_ends[^1] == _ends[^2])
            throw placeOf(edge).Error($"this edge joins site {Place.Shorten(site.ToString())} to itself");
    }

    /// <summary>The graph, under a name that means nothing.</summary>
    public Geometry ToGeometry()
    {
        if (Count == 0)
            throw list.Error("there are no edges: give two sites for each, as in 0 1");
        var (sites, numbers) = _names.Count == 0 ? NumberByValue() : NumberByName();
        var edges = new (int Site, int Other)[Count];
        for (var edge = 0; edge < edges.Length; edge++)
            edges[edge] = (numbers[2 * edge], numbers[2 * edge + 1]);
        try
        {
            return Geometry.OfGraph("graph", sites, edges);
        }
        catch (ModelException fault)
        {
            throw fault.Entry?.Index is { } edge ? GivenTwice(edges, edge) : list.Error(fault.Message);
        }
    }

    private long EndOf(ReadOnlySpan<char> label, int edge)
    {
        if (long.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
            return whole;
        if (!SiteLabels.TryNumber(label, out var number))
            return ~IndexOf(label, edge);
        if (number is < 0 or > long.MaxValue || !decimal.IsInteger(number))
            throw placeOf(edge).Error($"there is no site {Place.Shorten(label.ToString())}: use whole numbers from 0, or names");
        return (long)number;
    }

    private int IndexOf(ReadOnlySpan<char> name, int edge)
    {
        var names = _names.GetAlternateLookup<ReadOnlySpan<char>>();
        if (names.TryGetValue(name, out var index))
            return index;
        if (_names.Count == Geometry.MaxGraphSites)
            throw PastLimit(edge, Geometry.MaxGraphSites, "sites");
        names[name] = _names.Count;
        return _names.Count - 1;
    }

    /// <returns>The number of sites, and the site at each end.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Sites, int[] Numbers) NumberByValue()
    {
        long[] labels = [.. _ends];
        Array.Sort(labels);
        var sites = 0;
        foreach (var label in labels)
        {
            if (sites > 0 && label == labels[sites - 1])
                continue;
            labels[sites] = label;
            sites++;
        }

        var hasGaps = labels[sites - 1] - labels[0] >= sites;
        if (hasGaps)
            WarnOfGaps(labels.AsSpan(0, sites));
        var numbers = new int[_ends.Count];
        for (var end = 0; end < numbers.Length; end++)
            numbers[end] = hasGaps ? Array.BinarySearch(labels, 0, sites, _ends[end]) : (int)(_ends[end] - labels[0]);
        return (sites, numbers);
    }

    private void WarnOfGaps(ReadOnlySpan<long> labels)
    {
        // Read as an edge, a line such as "10 15" above the 15 edges of 10 sites adds one site or two.
        var countsTheRest = _ends[1] == Count - 1 && labels.Length - _ends[0] is 1 or 2 && labels[^1] == _ends[1];
        if (countsTheRest)
            throw placeOf(0).Error("this seems to count the sites and the edges, and to be no edge: put # before it");
        var beforeGap = 0;
        while (labels[beforeGap + 1] == labels[beforeGap] + 1)
            beforeGap++;
        warnings.Add(list, Invariant($"no edge has site {labels[beforeGap] + 1}. Such numbers are left out, so the graph has ")
            + Invariant($"{labels.Length} sites, although they run from {labels[0]} to {labels[^1]}"));
    }

    /// <inheritdoc cref="NumberByValue"/>
    private (int Sites, int[] Numbers) NumberByName()
    {
        // Among numbers, a name is far likelier to be a slip or a stray line than a site.
        var numbered = _ends.Count(end => end >= 0);
        if (numbered >= Count)
        {
            var name = _names.First(name => name.Value == 0).Key;
            throw placeOf(_ends.IndexOf(~0) / 2).Error(
                $"{Place.Quote(name)} is no number, as the other sites are: give all sites numbers, or all names");
        }
        for (var end = 0; end < _ends.Count; end++)
        {
            if (_ends[end] >= 0)
                _ends[end] = ~IndexOf(Invariant($"{_ends[end]}"), end / 2);
        }

        string[] names = [.. _names.Keys];
        int[] indices = [.. _names.Values];
        Array.Sort(names, indices, SiteLabels.Order);
        var siteOfIndex = new int[names.Length];
        for (var site = 0; site < names.Length; site++)
            siteOfIndex[indices[site]] = site;
        return (names.Length, [.. _ends.Select(end => siteOfIndex[~end])]);
    }

    // The sites are in range and none is joined to itself, so no other fault of a single edge is left.
    private BadInputException GivenTwice((int Site, int Other)[] edges, int repeat)
    {
        var (site, other) = edges[repeat];
        var first = Array.FindIndex(edges, edge => edge == (site, other) || edge == (other, site));
        var advice = edges[first] == edges[repeat] ? "" : ". An edge has no direction, so give it from one end only";
        var subject = $"the edge from {LabelAt(2 * repeat)} to {LabelAt(2 * repeat + 1)}";
        return placeOf(repeat).Error($"{subject} is given twice, first {placeOf(first).Mention}{advice}");
    }

    private BadInputException PastLimit(int edge, int limit, string things) =>
        placeOf(edge).Error(Invariant($"a graph may have {limit:N0} {things} at most, and this one has more"));

    private string LabelAt(int end) =>
        _ends[end] >= 0 ? Invariant($"{_ends[end]}") : Place.Shorten(_names.First(name => name.Value == ~_ends[end]).Key);
}

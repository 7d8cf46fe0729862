namespace HardcoreSpins;

/// <summary>All pieces of a graph but the largest. A piece is a group of present sites that no bond joins to any other.</summary>
internal sealed class Islands
{
    // All present sites, a piece after another, and where each island lies among them.
    private readonly int[] _sites;
    private readonly List<Range> _islands = [];

    public Islands(SiteGraph graph)
    {
        var sites = new int[graph.PresentSites];
        var isListed = new bool[graph.Sites];
        var listed = 0;
        for (var seed = 0; seed < graph.Sites; seed++)
        {
            if (isListed[seed] || !graph.IsPresent(seed))
                continue;
            var first = listed;
            List(seed);
            for (var next = first; next < listed; next++)
            {
                foreach (var other in graph.NeighboursOf(sites[next]))
                {
                    if (!isListed[other])
                        List(other);
                }
            }
            _islands.Add(first..listed);
        }

        if (_islands.Count > 0)
            _islands.Remove(_islands.MaxBy(piece => piece.End.Value - piece.Start.Value));
        _sites = _islands.Count > 0 ? sites : [];

        void List(int site)
        {
            isListed[site] = true;
            sites[listed++] = site;
        }
    }

    public int Count => _islands.Count;

    /// <summary>The sites of one island.</summary>
    public ReadOnlySpan<int> this[int island] => _sites.AsSpan(_islands[island]);
}

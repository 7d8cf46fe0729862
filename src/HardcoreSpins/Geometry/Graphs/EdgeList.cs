namespace HardcoreSpins;

/// <summary>A graph's edges, each packed into one number: the lower site in the upper half, so that they sort by it.</summary>
internal static class EdgeList
{
    public static long Pack(int site, int other) => (long)Math.Min(site, other) << 32 | (uint)Math.Max(site, other);

    public static (int Site, int Other) Unpack(long edge) => ((int)(edge >> 32), (int)edge);

    /// <exception cref="ModelException">The list is faulty or too large.</exception>
    public static long[] CheckedAndSorted(int sites, IReadOnlyList<(int Site, int Other)> edges)
    {
        var list = new TableEntry(TableList.Bonds);
        if (edges.Count == 0)
            throw ModelException.Of($"the graph has no edges", list);
        if (edges.Count > Geometry.MaxGraphBonds)
            throw ModelException.Of($"the graph has {edges.Count} edges, and the limit is {Geometry.MaxGraphBonds}", list);
        if (sites > Geometry.MaxGraphSites)
            throw ModelException.Of($"the graph has {sites} sites, and the limit is {Geometry.MaxGraphSites}", list);

        var packed = new long[edges.Count];
        for (var index = 0; index < packed.Length; index++)
        {
            var (site, other) = edges[index];
            foreach (var end in (ReadOnlySpan<int>)[site, other])
            {
                if (end < 0 || end >= sites)
                    throw ModelException.Of(
                        $"there is no site {end}: they count from 0 to {sites - 1}", list with { Index = index });
            }
            if (site == other)
                throw ModelException.Of($"this edge joins a site to itself", list with { Index = index });
            packed[index] = Pack(site, other);
        }

        Array.Sort(packed);
        for (var next = 1; next < packed.Length; next++)
        {
            if (packed[next] == packed[next - 1])
                throw ModelException.Of($"this edge is given twice", list with { Index = FirstRepeat(edges) });
        }
        return packed;
    }

    private static int FirstRepeat(IReadOnlyList<(int Site, int Other)> edges)
    {
        HashSet<(int, int)> seen = [];
        return edges.TakeWhile(edge => seen.Add(Unpack(Pack(edge.Site, edge.Other)))).Count();
    }
}

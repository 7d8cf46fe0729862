using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The survey of one sample of any lattice or graph, from a list of its bonds.</summary>
internal sealed class ListSurvey : IBondSurvey
{
    // In the order of SiteGraph.Bonds.
    private readonly (int Site, int Other, long Turns)[] _bonds;

    private readonly int[] _missingSites;
    private readonly ListHullWalker? _hulls;

    public ListSurvey(Lattice lattice, bool hasHulls)
    {
        var graph = lattice.Graph;
        PresentSites = graph.PresentSites;
        _missingSites = [.. Enumerable.Range(0, graph.Sites).Where(site => !graph.IsPresent(site))];
        _bonds = lattice.Sites.Geometry.IsGraph
            ? [.. graph.Bonds().Select(bond => (bond.Site, bond.Other, 0L))]
            : [.. PlacedBond.AllOf(lattice).Select(bond => (bond.Site, bond.Other, TurnsOf(lattice.Sites, bond)))];
        IsOccupied = new bool[_bonds.Length];
        _hulls = hasHulls ? new(lattice) : null;
    }

    /// <summary>In the order of <see cref="SiteGraph.Bonds"/>.</summary>
    public bool[] IsOccupied { get; }

    public int PresentSites { get; }

    public void Decide(Lattice lattice, ref RandomStream random) => lattice.DecideBonds(IsOccupied, ref random);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void JoinClusters(ClusterCensus census)
    {
        foreach (var site in _missingSites)
            census.Remove(site);
        var isOccupied = IsOccupied;
        for (var i = 0; i < _bonds.Length; i++)
        {
            if (isOccupied[i])
                census.Join(_bonds[i].Site, _bonds[i].Other, _bonds[i].Turns);
        }
    }

    public int LongestHull() => _hulls!.Longest(IsOccupied);

    private static long TurnsOf(SiteMap map, PlacedBond bond)
    {
        var (x, y, z) = map.Crossings(bond.Site % map.Width, bond.Site / map.Width, bond.InCell.To);
        return ClusterCensus.Turns(x, y, z);
    }
}

using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The survey of one sample of any lattice or graph, from a list of its bonds.</summary>
internal sealed class ListSurvey : IBondSurvey
{
    // Both are in the order of SiteGraph.Bonds.
    private readonly (int Site, int Other, long Turns)[] _bonds;
    private readonly bool[] _isOccupied;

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
        _isOccupied = new bool[_bonds.Length];
        _hulls = hasHulls ? new(lattice) : null;
    }

    public int PresentSites { get; }

    public void Decide(Lattice lattice, ref RandomStream random) => lattice.DecideBonds(_isOccupied, ref random);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void JoinClusters(ClusterCensus census)
    {
        foreach (var site in _missingSites)
            census.Remove(site);
        for (var i = 0; i < _bonds.Length; i++)
        {
            if (_isOccupied[i])
                census.Join(_bonds[i].Site, _bonds[i].Other, _bonds[i].Turns);
        }
    }

    public int LongestHull() => _hulls!.Longest(_isOccupied);

    private static long TurnsOf(SiteMap map, PlacedBond bond)
    {
        var (x, y, z) = map.Crossings(bond.Site % map.Width, bond.Site / map.Width, bond.InCell.To);
        return ClusterCensus.Turns(x, y, z);
    }
}

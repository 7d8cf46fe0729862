using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// Walks the same loops as a <see cref="HullWalker"/>, on any plane lattice whose bonds do not cross. A spoke is a bond seen from
/// one of its sites. Every site keeps all spokes of the whole lattice, so a missing bond counts as one that is not occupied.
/// </summary>
internal sealed class ListHullWalker
{
    // For each spoke: the next one round its site, and the same bond seen from the other end, if that bond exists.
    private readonly int[] _next, _opposite;

    // One spoke of each bond, in the order of SiteGraph.Bonds.
    private readonly int[] _spokeOfBond;

    // For each spoke: whether its site is there, whether its bond is occupied, and whether no loop has yet passed the corner
    // that follows it.
    private readonly bool[] _hasSite, _isOccupied, _isUnwalked;

    public ListHullWalker(Lattice lattice)
    {
        var map = lattice.Sites;
        var graph = lattice.Graph;
        var sitesPerCell = map.Geometry.Basis.Count;

        // A spoke's number is its cell's times the spokes of a cell, plus its place among those.
        var sides = FacesOf(map.Geometry).Select(FaceSides.Of).ToArray();
        var places = sides.SelectMany(face => face).Index().ToDictionary(side => side.Item.Bond, side => side.Index);
        var spokes = lattice.Size.Sites * places.Count;

        // Two sides that meet in a corner of a face are neighbours round that site.
        _next = new int[spokes];
        foreach (var face in sides)
        {
            for (var corner = 0; corner < face.Length; corner++)
            {
                var arriving = places[face[corner].Bond.Reversed()];
                var leaving = places[face[(corner + 1) % face.Length].Bond];
                for (var firstOfCell = 0; firstOfCell < spokes; firstOfCell += places.Count)
                    _next[firstOfCell + arriving] = firstOfCell + leaving;
            }
        }

        _opposite = new int[spokes];
        _spokeOfBond = new int[graph.BondCount];
        foreach (var (index, bond) in PlacedBond.AllOf(lattice).Index())
        {
            var near = SpokeOf(bond.Site, bond.InCell);
            var far = SpokeOf(bond.Other, bond.InCell.Reversed());
            _spokeOfBond[index] = near;
            _opposite[near] = far;
            _opposite[far] = near;
        }

        _hasSite = new bool[spokes];
        var bondsOfBasis = places.Keys.ToLookup(bond => bond.From);
        foreach (var site in Enumerable.Range(0, graph.Sites).Where(graph.IsPresent))
        {
            foreach (var bond in bondsOfBasis[site / map.Width % sitesPerCell])
                _hasSite[SpokeOf(site, bond)] = true;
        }
        _isOccupied = new bool[spokes];
        _isUnwalked = new bool[spokes];

        int SpokeOf(int site, Bond bond)
        {
            var (row, x) = Math.DivRem(site, map.Width);
            return (row / sitesPerCell * map.Width + x) * places.Count + places[bond];
        }
    }

    public static bool Suits(Geometry geometry) => geometry.Dimensions == 2 && FacesOf(geometry).Count > 0;

    /// <summary>The length of the longest loop.</summary>
    /// <param name="isOccupied">For each bond, in the order of <see cref="SiteGraph.Bonds"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Longest(ReadOnlySpan<bool> isOccupied)
    {
        for (var bond = 0; bond < _spokeOfBond.Length; bond++)
        {
            var spoke = _spokeOfBond[bond];
            _isOccupied[spoke] = isOccupied[bond];
            _isOccupied[_opposite[spoke]] = isOccupied[bond];
        }

        _hasSite.CopyTo(_isUnwalked, 0);
        var longest = 0;
        for (var spoke = 0; spoke < _isUnwalked.Length; spoke++)
        {
            if (_isUnwalked[spoke])
                longest = Math.Max(longest, Walk(spoke));
        }
        return longest;
    }

    /// <summary>Those that the lattice has without dilution.</summary>
    private static IReadOnlyList<IReadOnlyList<SiteOffset>> FacesOf(Geometry geometry) =>
        geometry.IsDiluted && geometry.IsConnected
            ? PlaneFaces.Of(geometry.CellVectors, geometry.Basis, [.. geometry.Bonds])
            : geometry.Faces;

    /// <summary>Follows a loop from the corner after a spoke until it closes, and returns its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Walk(int spoke)
    {
        var length = 0;
        while (_isUnwalked[spoke])
        {
            _isUnwalked[spoke] = false;
            length++;
            spoke = _next[spoke];
            if (_isOccupied[spoke])
                spoke = _opposite[spoke];
        }
        return length;
    }
}

using System.Collections;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The sites and bonds of one sample of any lattice, as a list of neighbours for each site. Site (x, row) of the
/// <see cref="SiteMap"/> has the number row × width + x. A missing site keeps its number, and has no neighbours.
/// </summary>
public sealed class SiteGraph
{
    // The neighbours of site i lie in _neighbours from _first[i] to just before _first[i + 1].
    private readonly int[] _first, _neighbours;

    // Null if no site is missing.
    private readonly BitArray? _isPresent;

    private SiteGraph(int[] first, int[] neighbours, BitArray? isPresent)
    {
        _first = first;
        _neighbours = neighbours;
        _isPresent = isPresent;
        for (var site = 0; site < Sites; site++)
        {
            PresentSites += IsPresent(site) ? 1 : 0;
            MostNeighbours = Math.Max(MostNeighbours, first[site + 1] - first[site]);
        }
    }

    /// <summary>V, which counts the missing sites too.</summary>
    public int Sites => _first.Length - 1;

    public int PresentSites { get; }

    /// <summary>On a very short side two sites can share several bonds, and all count.</summary>
    public int BondCount => _first[^1] / 2;

    /// <summary>The neighbours of the site that has most.</summary>
    public int MostNeighbours { get; }

    /// <summary>The number of groups of present sites that no bond joins to each other.</summary>
    public int Pieces => Islands.Count + (PresentSites > 0 ? 1 : 0);

    internal Islands Islands => field ??= new(this);

    /// <summary>The graph that a point's chains have. Those of a run have the run's seed and their replica.</summary>
    public static SiteGraph Of(Point point, Disorder disorder)
    {
        var geometry = point.Model.Geometry;
        if (!geometry.IsGraph)
            return OfCells(point, BondMask.Of(point, disorder));
        var random = disorder.Stream(point);
        var whole = geometry.ListedGraph
            ?? OfEdges(point.Sites, RandomRegularGraph.Draw(point.Sites, geometry.RandomDegree!.Value, ref random));
        return geometry.IsDiluted ? whole.Diluted(geometry, ref random) : whole;
    }

    public bool IsPresent(int site) => _isPresent is null || _isPresent[site];

    /// <summary>A neighbour is listed once for each bond to it.</summary>
    public ReadOnlySpan<int> NeighboursOf(int site) => _neighbours.AsSpan(_first[site].._first[site + 1]);

    /// <summary>Every bond once, from its lower site, in the order of that site and then of its list.</summary>
    public IEnumerable<(int Site, int Other)> Bonds()
    {
        for (var site = 0; site < Sites; site++)
        {
            for (var end = _first[site]; end < _first[site + 1]; end++)
            {
                if (site < _neighbours[end])
                    yield return (site, _neighbours[end]);
            }
        }
    }

    /// <summary>Each site's neighbours come in the order of <see cref="Geometry.NeighboursOf"/>, less the missing ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static SiteGraph OfCells(Point point, BondMask? mask)
    {
        var map = new SiteMap(point);
        var geometry = map.Geometry;
        var width = map.Width;
        var offsetsOfBasis = CellAlgebra.NeighboursOfEach(geometry.Bonds, geometry.Basis.Count);
        var first = new int[point.Sites + 1];
        var neighbours = new int[2 * point.Size.Sites * geometry.Bonds.Count];
        var isPresent = mask is not null && geometry.SiteDilution > 0 ? new BitArray(point.Sites) : null;

        // For each neighbour of a row's first site: where it lies, and where the mask keeps the bonds to it.
        var ofRow = new (int X, int Row, int Bonds)[geometry.MostNeighbours];
        var count = 0;
        for (var row = 0; row < map.Rows; row++)
        {
            var offsets = offsetsOfBasis[row % offsetsOfBasis.Length];
            for (var i = 0; i < offsets.Length; i++)
            {
                var (otherX, otherRow) = map.Step(0, row, offsets[i]);
                ofRow[i] = (otherX, otherRow, mask?.PlaceOf(row, offsets[i]) ?? 0);
            }
            for (var x = 0; x < width; x++)
            {
                foreach (var other in ofRow.AsSpan(0, offsets.Length))
                {
                    if (mask is null || BondMask.Has(mask.BondsAt(other.Bonds), x))
                        neighbours[count++] = other.Row * width + (other.X + x) % width;
                }
                first[row * width + x + 1] = count;
                isPresent?.Set(row * width + x, BondMask.Has(mask!.Sites(row), x));
            }
        }
        return new(first, neighbours, isPresent);
    }

    /// <param name="edges">As in <see cref="EdgeList"/>. Each site's neighbours come in their order.</param>
    internal static SiteGraph OfEdges(int sites, ReadOnlySpan<long> edges, BitArray? isPresent = null)
    {
        var first = new int[sites + 1];
        foreach (var edge in edges)
        {
            var (site, other) = EdgeList.Unpack(edge);
            first[site + 1]++;
            first[other + 1]++;
        }
        for (var site = 0; site < sites; site++)
            first[site + 1] += first[site];

        var neighbours = new int[2 * edges.Length];
        var next = first[..^1];
        foreach (var edge in edges)
        {
            var (site, other) = EdgeList.Unpack(edge);
            neighbours[next[site]++] = other;
            neighbours[next[other]++] = site;
        }
        return new(first, neighbours, isPresent);
    }

    // The order of the draws decides the samples of stored runs: all sites, and then all bonds.
    private SiteGraph Diluted(Geometry geometry, ref RandomStream random)
    {
        var isPresent = new BitArray(Sites);
        for (var site = 0; site < Sites; site++)
            isPresent[site] = random.NextDouble() >= geometry.SiteDilution;
        List<long> edges = [];
        foreach (var (site, other) in Bonds())
        {
            var isDrawn = random.NextDouble() >= geometry.BondDilution;
            if (isDrawn && isPresent[site] && isPresent[other])
                edges.Add(EdgeList.Pack(site, other));
        }
        return OfEdges(Sites, [.. edges], isPresent);
    }
}

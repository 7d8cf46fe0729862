namespace HardcoreSpins;

/// <summary>Sublattices such that no two neighbours share one. A single colour means that no such pattern is known.</summary>
/// <param name="PerCell">How far the colour advances with a step of one cell along each axis.</param>
/// <param name="OfBasis">The colours of the first cell's sites.</param>
internal sealed record Colouring(int Colours, (int X, int Y, int Z) PerCell, int[] OfBasis)
{
    private const int Uncoloured = -1;

    /// <summary>The pattern closes round a torus whose sides are multiples of this.</summary>
    public int Period => PerCell == default ? 1 : Colours;

    /// <summary>The colour of each site of a bipartite graph, which repeats no cell.</summary>
    private int[]? OfGraphSites { get; init; }

    public static Colouring None(int sites) => new(Colours: 1, PerCell: default, new int[sites]);

    /// <summary>Two sublattices if the lattice has them. The first site of each piece of the cell is on the first.</summary>
    public static Colouring OfCell(int dimensions, int sites, Bond[] bonds)
    {
        var neighbours = CellAlgebra.NeighboursOfEach(bonds, sites);
        for (var axes = 0; axes < 1 << dimensions; axes++)
        {
            (int X, int Y, int Z) perCell = (axes & 1, axes >> 1 & 1, axes >> 2);

            // A bond into a cell whose colours are swapped must join equal colours of the first cell.
            var colours = TwoColours(sites, site => neighbours[site].Select(other =>
                (other.Basis, Differs: (perCell.X * other.X + perCell.Y * other.Y + perCell.Z * other.Z) % 2 == 0)));
            if (colours is not null)
                return new(Colours: 2, perCell, colours);
        }
        return None(sites);
    }

    /// <summary>Two sublattices if the graph has them. The first site of each piece is on the first.</summary>
    public static Colouring OfGraph(SiteGraph graph)
    {
        var colours = TwoColours(graph.Sites, site => graph.NeighboursOf(site).ToArray().Select(other => (other, true)));
        return colours is null ? None(sites: 1) : new(Colours: 2, PerCell: default, [0]) { OfGraphSites = colours };
    }

    /// <summary>A site's colour, from 0 up, also in cells that lie before the first.</summary>
    public int Of(SiteOffset site)
    {
        if (OfGraphSites is not null)
            return OfGraphSites[site.X];
        var steps = OfBasis[site.Basis] + PerCell.X * site.X + PerCell.Y * site.Y + PerCell.Z * site.Z;
        return (steps % Colours + Colours) % Colours;
    }

    /// <summary>
    /// Colours 0 and 1, such that each pair that is listed differs or agrees as it says. Null if there are none.
    /// </summary>
    private static int[]? TwoColours(int sites, Func<int, IEnumerable<(int Other, bool Differs)>> pairsOf)
    {
        var colours = new int[sites];
        Array.Fill(colours, Uncoloured);
        Queue<int> waiting = [];
        for (var first = 0; first < sites; first++)
        {
            if (colours[first] != Uncoloured)
                continue;
            colours[first] = 0;
            waiting.Enqueue(first);
            while (waiting.TryDequeue(out var site))
            {
                foreach (var (other, differs) in pairsOf(site))
                {
                    var wanted = differs ? 1 - colours[site] : colours[site];
                    if (colours[other] == 1 - wanted)
                        return null;
                    if (colours[other] == Uncoloured)
                        waiting.Enqueue(other);
                    colours[other] = wanted;
                }
            }
        }
        return colours;
    }
}

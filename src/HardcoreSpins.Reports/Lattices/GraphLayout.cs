using System.Runtime.CompilerServices;

namespace HardcoreSpins.Reports;

/// <summary>
/// Places a graph's sites in the plane, so that each two lie about as far apart as there are bonds between them. The same graph
/// always gets the same places.
/// </summary>
/// <remarks>
/// It minimises the stress by stochastic gradient descent: pair after pair is moved towards its proper distance, by steps that
/// shrink from pass to pass. Each piece of the graph is placed by itself, and the pieces are then set in rows.
/// </remarks>
internal static class GraphLayout
{
    // The time grows as the square of the sites.
    public const int MostSites = 1000;
    public const int MostBonds = 10_000;

    private const double Cooling = 0.75;
    private const double LastStep = 0.02;

    // In lengths of a bond.
    private const double GapBetweenPieces = 1;

    public static bool CanPlace(Point point) => point.Sites <= MostSites && BondsOf(point) <= MostBonds;

    /// <summary>Before any dilution.</summary>
    public static long BondsOf(Point point) => (long)Math.Round(point.Sites * point.Model.Geometry.MeanNeighbours / 2);

    public static Spot[] Of(SiteGraph graph)
    {
        var random = RandomStream.Named("graph layout");
        var spots = new Spot[graph.Sites];
        List<int[]> pieces = [];
        var isPlaced = new bool[graph.Sites];
        for (var first = 0; first < graph.Sites; first++)
        {
            if (isPlaced[first])
                continue;
            int[] piece = [.. DistancesFrom(graph, first).Select(reached => reached.Site)];
            foreach (var site in piece)
            {
                isPlaced[site] = true;
                spots[site] = new(random.NextDouble(), random.NextDouble());
            }
            Relax(spots, PairsOf(graph, piece), ref random);
            LayFlat(spots, piece);
            pieces.Add(piece);
        }
        SetInRows(spots, pieces);
        return spots;
    }

    /// <summary>Each site of the first one's piece, with the fewest bonds that lead to it.</summary>
    private static List<(int Site, int Distance)> DistancesFrom(SiteGraph graph, int first)
    {
        List<(int Site, int Distance)> reached = [(first, 0)];
        var isReached = new bool[graph.Sites];
        isReached[first] = true;
        for (var next = 0; next < reached.Count; next++)
        {
            foreach (var other in graph.NeighboursOf(reached[next].Site))
            {
                if (!isReached[other])
                    reached.Add((other, reached[next].Distance + 1));
                isReached[other] = true;
            }
        }
        return reached;
    }

    private static Pair[] PairsOf(SiteGraph graph, int[] piece) =>
    [
        .. piece.SelectMany(site => DistancesFrom(graph, site).Where(other => other.Site > site)
            .Select(other => new Pair(site, other.Site, other.Distance))),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Relax(Spot[] spots, Pair[] pairs, ref RandomStream random)
    {
        double longest = pairs.Select(pair => pair.Distance).DefaultIfEmpty().Max();
        for (var step = longest * longest; step > LastStep; step *= Cooling)
        {
            for (var left = pairs.Length; left > 0; left--)
            {
                var drawn = random.NextBelow((ulong)left);
                (pairs[left - 1], pairs[drawn]) = (pairs[drawn], pairs[left - 1]);
                var (site, other, distance) = pairs[left - 1];
                var apart = spots[other] - spots[site];
                var length = apart.Length;
                if (length == 0)
                    continue;
                var share = Math.Min(1, step / (distance * distance));
                var move = share * (length - distance) / (2 * length) * apart;
                spots[site] += move;
                spots[other] -= move;
            }
        }
    }

    /// <summary>Turns a piece so that its longest extent is level, and moves its lower left corner to the origin.</summary>
    private static void LayFlat(Spot[] spots, int[] piece)
    {
        var end = FarthestFrom(spots[piece[0]]);
        var span = FarthestFrom(end) - end;
        var along = span.Length > 0 ? 1 / span.Length * span : new Spot(1, 0);
        var across = new Spot(-along.Y, along.X);
        foreach (var site in piece)
            spots[site] = new(spots[site].Dot(along), spots[site].Dot(across));

        var corner = new Spot(piece.Min(site => spots[site].X), piece.Min(site => spots[site].Y));
        foreach (var site in piece)
            spots[site] -= corner;

        Spot FarthestFrom(Spot from) => piece.Select(site => spots[site]).MaxBy(spot => (spot - from).Length);
    }

    /// <summary>The tallest pieces come first, in rows that together are about as wide as high.</summary>
    private static void SetInRows(Spot[] spots, List<int[]> pieces)
    {
        var boxes = pieces.Select(piece => (
            Sites: piece,
            Width: piece.Max(site => spots[site].X) + GapBetweenPieces,
            Height: piece.Max(site => spots[site].Y) + GapBetweenPieces)).OrderByDescending(box => box.Height).ToArray();
        var rowWidth = Math.Max(boxes.Max(box => box.Width), Math.Sqrt(boxes.Sum(box => box.Width * box.Height)));

        var corner = new Spot(0, 0);
        foreach (var box in boxes)
        {
            var beginsRow = corner.X == 0 || corner.X + box.Width > rowWidth + GapBetweenPieces;
            if (beginsRow)
                corner = new(0, corner.Y - box.Height);
            foreach (var site in box.Sites)
                spots[site] += corner;
            corner += new Spot(box.Width, 0);
        }
    }

    private readonly record struct Pair(int Site, int Other, int Distance);
}

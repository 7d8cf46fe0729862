namespace HardcoreSpins.Reports;

/// <summary>
/// Where a picture puts a cell's sites. Users may give several one place, as in a bilayer, and each must be seen.
/// </summary>
internal static class SitePlaces
{
    // In units of the cell's edges: how near two sites may lie, and over what way a crowd is spread if it has the cell to itself.
    private const double Touching = 0.02;
    private static readonly Position Spread = new(0.6, 0.3);

    /// <summary>The same places, in units of the edges, but with those that coincide in any two cells moved apart.</summary>
    public static Position[] Apart(IReadOnlyList<Position> sites)
    {
        return [.. sites.Select(Moved)];

        Position Moved(Position site, int index)
        {
            var earlier = sites.Take(index).Count(other => Coincide(site, other));
            var crowd = sites.Count(other => Coincide(site, other));
            var room = Math.Sqrt((double)crowd / sites.Count);
            var share = room * earlier / crowd;
            return site with { X = site.X + share * Spread.X, Y = site.Y + share * Spread.Y };
        }
    }

    /// <summary>
    /// Whether the sites of a cell in one dimension need a line each, as those of a ladder do. On one line they would hide each
    /// other, or the bonds that pass them.
    /// </summary>
    public static bool NeedOwnLines(Geometry geometry)
    {
        var sites = geometry.Basis;
        var isSimpleChain = geometry.MostNeighbours <= 2 && geometry.IsConnected && Apart(sites).SequenceEqual(sites);
        return sites.Count > 1 && !isSimpleChain;
    }

    private static bool Coincide(Position a, Position b) => IsWhole(a.X - b.X) && IsWhole(a.Y - b.Y) && IsWhole(a.Z - b.Z);

    private static bool IsWhole(double cells) => Math.Abs(cells - Math.Round(cells)) < Touching;
}

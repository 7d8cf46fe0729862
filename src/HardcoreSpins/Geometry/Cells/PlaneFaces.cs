namespace HardcoreSpins;

/// <summary>The faces of a connected plane lattice, as its bonds are drawn.</summary>
internal static class PlaneFaces
{
    /// <summary>
    /// Each with its corners in anticlockwise order. There are none if the bonds cannot be drawn without crossing.
    /// </summary>
    public static IReadOnlyList<SiteOffset>[] Of(IReadOnlyList<Position> cell, IReadOnlyList<Position> sites, Bond[] bonds)
    {
        // Round each site, its bonds in anticlockwise order.
        var around = bonds.SelectMany(bond => new[] { bond, bond.Reversed() })
            .OrderBy(bond => Bearing(CellAlgebra.Along(cell, sites, bond)))
            .GroupBy(bond => bond.From)
            .ToDictionary(site => site.Key, site => site.ToList());

        List<IReadOnlyList<SiteOffset>> faces = [];
        HashSet<Bond> walked = [];
        foreach (var first in bonds.Concat(bonds.Select(bond => bond.Reversed())))
        {
            // A face lies to the left of each of its bonds, so the walk takes the sharpest turn to the left at each corner.
            List<SiteOffset> corners = [];
            var here = new SiteOffset(first.From);
            for (var bond = first; walked.Add(bond);)
            {
                corners.Add(here);
                here = CellAlgebra.Step(here, bond.To);
                var onwards = around[here.Basis];
                bond = onwards[(onwards.IndexOf(bond.Reversed()) + onwards.Count - 1) % onwards.Count];
            }
            if (corners.Count == 0)
                continue;
            if (here != corners[0])
                return [];
            faces.Add(MovedToFirstCell(corners));
        }

        // Euler's formula for a torus. Crossing bonds leave fewer faces.
        return sites.Count - bonds.Length + faces.Count == 0 ? [.. faces] : [];
    }

    /// <summary>
    /// Grows with a vector's angle from the first axis. It needs no arc tangent, whose last bit machines differ in.
    /// </summary>
    private static double Bearing(Position vector)
    {
        var cosine = vector.X / (Math.Abs(vector.X) + Math.Abs(vector.Y));
        return vector.Y >= 0 ? 1 - cosine : 3 + cosine;
    }

    private static SiteOffset[] MovedToFirstCell(List<SiteOffset> corners)
    {
        var left = corners.Min(corner => corner.X);
        var bottom = corners.Min(corner => corner.Y);
        return [.. corners.Select(corner => corner with { X = corner.X - left, Y = corner.Y - bottom })];
    }
}

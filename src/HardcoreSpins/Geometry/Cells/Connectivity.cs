using System.Numerics;

namespace HardcoreSpins;

/// <summary>Whether bonds lead from any site of an endless lattice to any other.</summary>
internal static class Connectivity
{
    /// <summary>
    /// They do if a walk reaches a copy of each of the cell's sites, and if the loops that it closes, each of which ends in some
    /// other cell than it began, can add up to a step of one cell along each axis.
    /// </summary>
    public static bool IsConnected(int dimensions, int sites, Bond[] bonds)
    {
        var reached = Walk(CellAlgebra.NeighboursOfEach(bonds, sites)).ToDictionary(site => site.Basis);
        if (reached.Count < sites)
            return false;
        List<BigInteger[]> loops =
        [
            .. from bond in bonds
               let end = CellAlgebra.Step(reached[bond.From], bond.To)
               let start = reached[end.Basis]
               select new BigInteger[] { end.X - start.X, end.Y - start.Y, end.Z - start.Z },
        ];
        return Enumerable.Range(0, dimensions).All(axis => TakeShortestStep(loops, axis) == 1);
    }

    /// <summary>One copy of each site that can be reached from the first, each a neighbour of an earlier one.</summary>
    public static List<SiteOffset> Walk(SiteOffset[][] neighbours)
    {
        List<SiteOffset> reached = [new(0)];
        HashSet<int> seen = [0];
        for (var next = 0; next < reached.Count; next++)
        {
            foreach (var offset in neighbours[reached[next].Basis])
            {
                if (seen.Add(offset.Basis))
                    reached.Add(CellAlgebra.Step(reached[next], offset));
            }
        }
        return reached;
    }

    /// <summary>
    /// Euclid's algorithm on one component of the loops. It takes out the one loop that is left with a step along the axis, and
    /// returns the length of that step, or 0 if no loop has any.
    /// </summary>
    private static BigInteger TakeShortestStep(List<BigInteger[]> loops, int axis)
    {
        while (true)
        {
            var stepping = loops.Where(loop => !loop[axis].IsZero).OrderBy(loop => BigInteger.Abs(loop[axis])).ToList();
            if (stepping.Count == 0)
                return 0;
            var shortest = stepping[0];
            if (stepping.Count == 1)
            {
                loops.Remove(shortest);
                return BigInteger.Abs(shortest[axis]);
            }
            foreach (var loop in stepping.Skip(1))
            {
                var times = loop[axis] / shortest[axis];
                for (var component = 0; component < loop.Length; component++)
                    loop[component] -= times * shortest[component];
            }
        }
    }
}

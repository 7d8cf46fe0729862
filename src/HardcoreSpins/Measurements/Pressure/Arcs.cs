namespace HardcoreSpins;

/// <summary>
/// The room that its neighbours leave an XY spin: k arcs of total length w. Each of their 2k ends moves with Δ, and belongs to a
/// bond of two sites. So the pressure is the mean of k/w over the sites, with k = 0 for a site without neighbours.
/// </summary>
/// <remarks>
/// Each neighbour forbids an arc of <see cref="Forbidden"/> points. None covers the spin itself, so they lie in the order
/// of the neighbours' depths (see <see cref="RingConstraint"/>). The first leaves the whole window. Each further one takes away
/// its gap to the one before, but at most its whole arc. If the gap is longer, it also cuts off a new arc. That needs Δ > π/2.
/// </remarks>
internal readonly struct Arcs
{
    public Arcs(Ring ring)
    {
        Window = RingConstraint.Width(ring.HalfWindow) + 1;
        Forbidden = (uint)(ring.Size - Window);
        PointsPerRadian = ring.Size / Math.Tau;
    }

    /// <summary>The points of the ring that one neighbour allows.</summary>
    public uint Window { get; }

    /// <summary>The points that it forbids.</summary>
    public uint Forbidden { get; }

    public double PointsPerRadian { get; }

    public bool MayBeSeveral => Window > Forbidden;

    /// <summary>k/w, with w in points of the ring.</summary>
    /// <param name="depths">Those of at least one neighbour. They are left sorted.</param>
    public double CountOverLength(Span<uint> depths)
    {
        // Few neighbours are the rule, and for those an insertion without branches is the quickest sort.
        const int MostToInsert = 16;
        if (depths.Length <= MostToInsert)
            SortByInsertion(depths);
        else
            depths.Sort();

        var count = 1u;
        var length = Window;
        for (var i = 1; i < depths.Length; i++)
        {
            var gap = depths[i] - depths[i - 1];
            count += gap > Forbidden ? 1u : 0;
            length -= Math.Min(gap, Forbidden);
        }
        return (double)count / length;
    }

    private static void SortByInsertion(Span<uint> depths)
    {
        for (var i = 1; i < depths.Length; i++)
        {
            long carried = depths[i];
            foreach (ref var sorted in depths[..i])
            {
                var difference = carried - sorted;
                var shortfall = difference & (difference >> 63);
                sorted = (uint)(sorted + shortfall);
                carried -= shortfall;
            }
            depths[i] = (uint)carried;
        }
    }
}

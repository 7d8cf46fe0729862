namespace HardcoreSpins;

internal static class StartingStates
{
    /// <summary>
    /// Returns the start that was made: the ideal state stands in for a disordered one that could not be found.
    /// </summary>
    public static Start Fill(Lattice lattice, Start start, ref RandomStream random, CancellationToken cancel = default)
    {
        if (start == Start.Disordered)
            return DisorderedStart.TryFill(lattice, ref random, cancel) ? start : Fill(lattice, Start.Ideal, ref random, cancel);

        var ring = lattice.Ring;
        var row = new uint[lattice.Size.Width];
        for (var y = 0; y < lattice.Size.Length; y++)
        {
            for (var x = 0; x < row.Length; x++)
            {
                // On a ring of half units the odd sublattice holds the odd points.
                var offset = (uint)(x + y) % ring.Unit;
                row[x] = start == Start.Aligned ? offset : IdealSpin(ring, offset, ref random);
            }
            lattice.WriteRow(y, row);
        }
        return start;
    }

    // Any two of (p′ + 1)/2 consecutive states may be neighbours. At even p′ one sublattice has p′/2 states, and the other has
    // the p′/2 + 1 between and around them.
    private static uint IdealSpin(Ring ring, uint offset, ref RandomStream random) =>
        ring.Subtract(ring.Unit * random.NextBelow(ring.HalfWindow / ring.Unit + 1 + offset), offset);
}

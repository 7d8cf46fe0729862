namespace HardcoreSpins;

/// <summary>The ordered state round which a start is drawn.</summary>
/// <param name="Colouring">Which spins point the same way in a frustrated model.</param>
/// <param name="TurnsPerCell">A steady twist along the width and the length.</param>
internal sealed record OrderedState(Colouring Colouring, (double X, double Y) TurnsPerCell = default);

/// <summary>Gives a new lattice its first configuration.</summary>
internal static class StartingStates
{
    /// <summary>
    /// Returns the start that was made: the ideal state stands in for a disordered one that could not be found.
    /// </summary>
    /// <exception cref="ModelException">The model is frustrated, and no start was found.</exception>
    public static Start Fill(Lattice lattice, Start start, ref RandomStream random, CancellationToken cancel = default)
    {
        if (start == Start.Disordered && DisorderedStart.TryFill(lattice, ref random, cancel))
            return start;
        var isShaken = start != Start.Aligned;
        if (lattice.Point.Model is { IsFrustrated: true, HasThreeSublattices: false })
        {
            var isFound = ColouredStart.TryFill(lattice, isShaken, ref random)
                || (start != Start.Disordered && DisorderedStart.TryFill(lattice, ref random, cancel));
            if (!isFound)
                throw NoStart(lattice.Point);
            Assumption.Check(lattice.IsAllowed());
        }
        else
            Fill(lattice, new(lattice.Sites.Geometry.Colouring), isShaken, ref random);
        return start == Start.Aligned ? start : Start.Ideal;
    }

    /// <param name="isShaken">Whether each spin is drawn from all the room that any such neighbours are sure to leave it.</param>
    public static void Fill(Lattice lattice, OrderedState state, bool isShaken, ref RandomStream random)
    {
        if (lattice.Point.Model.IsVector)
            FillVectors(lattice, state, isShaken, ref random);
        else
            FillAngles(lattice, state, isShaken, ref random);
        Assumption.Check(lattice.IsAllowed());
    }

    private static ModelException NoStart(Point point)
    {
        var wider = point.Model.IsClock ? "more states or a larger p-prime" : "a larger delta";
        return new($"no configuration of {point} was found in which all neighbours exclude each other. The lattice has loops of "
            + $"an odd length, so there may be none: try {wider}, or another size");
    }

    private static void FillAngles(Lattice lattice, OrderedState state, bool isShaken, ref RandomStream random)
    {
        var row = new uint[lattice.Size.Width];
        for (var y = 0; y < lattice.Sites.Rows; y++)
        {
            for (var x = 0; x < row.Length; x++)
                row[x] = AngleAt(lattice, state, x, y, isShaken, ref random);
            lattice.WriteRow(y, row);
        }
    }

    private static uint AngleAt(Lattice lattice, OrderedState state, int x, int y, bool isShaken, ref RandomStream random)
    {
        var ring = lattice.Ring;
        var colour = state.Colouring.Of(lattice.Sites.CellOf(x, y));
        if (!lattice.Point.Model.IsFrustrated)
        {
            var lowest = ring.LowestState(colour);
            return isShaken ? IdealSpin(ring, lowest, ref random) : lowest;
        }

        // In the 120° state each colour lies a third of a turn after the last.
        var ofColour = ring.Unit * (uint)(ring.States * (ulong)colour / 3);
        var twist = ring.Unit * (uint)(ring.States * (Twist(lattice, state, x, y) % 1));
        var ordered = ring.Add(ofColour, twist);
        return isShaken ? ring.Add(ordered, ring.Unit * random.NextBelow((ulong)ring.RoomOfColour(3))) : ordered;
    }

    // Any two of (p′ + 1)/2 consecutive states may be neighbours. At even p′ one sublattice has p′/2 states, and the other has
    // the p′/2 + 1 between and around them.
    private static uint IdealSpin(Ring ring, uint lowest, ref RandomStream random) =>
        ring.Subtract(ring.Unit * random.NextBelow(ring.HalfWindow / ring.Unit + 1 + lowest), lowest);

    private static void FillVectors(Lattice lattice, OrderedState state, bool isShaken, ref RandomStream random)
    {
        var model = lattice.Point.Model;
        // A push of this length turns a spin by less than half of the room.
        var reach = 0.99 * Trig.SinCosOfTurns(model.RoomOverPi / 4).Sin;
        Span<double> spin = stackalloc double[model.Components], push = stackalloc double[model.Components];
        for (var y = 0; y < lattice.Sites.Rows; y++)
        {
            for (var x = 0; x < lattice.Size.Width; x++)
            {
                var turns = 0.0;
                if (model.IsFrustrated)
                    turns = state.Colouring.Of(lattice.Sites.CellOf(x, y)) / 3.0 + Twist(lattice, state, x, y);
                spin.Clear();
                (spin[1], spin[0]) = Trig.SinCosOfTurns(turns);
                if (isShaken)
                {
                    UnitVectors.DrawAcross(spin, push, ref random);
                    UnitVectors.AddTo(spin, reach * Math.Sqrt(random.NextDouble()), push);
                    UnitVectors.Normalise(spin);
                }
                lattice.WriteStaggered(x, y, spin);
            }
        }
    }

    private static double Twist(Lattice lattice, OrderedState state, int x, int y)
    {
        var place = lattice.Sites.PositionOf(x, y);
        return place.X * state.TurnsPerCell.X + place.Y * state.TurnsPerCell.Y;
    }
}

namespace HardcoreSpins;

/// <summary>Puts a user's configuration on a lattice, or leaves the lattice as it was.</summary>
internal static class SpinSetter
{
    // How far from a state of its clock a spin may be given, as a share of the distance between two states.
    private const double ClockTolerance = 0.01;

    /// <inheritdoc cref="Lattice.SetSpins"/>
    public static void Set(Lattice lattice, ReadOnlySpan<double> spins)
    {
        var point = lattice.Point;
        if (spins.Length != (long)point.Sites * point.Model.Components)
            throw ModelException.Of($"{point} needs {point.Sites} × {point.Model.Components} numbers, and got {spins.Length}");

        byte[][] before = [.. Enumerable.Range(0, lattice.StoredRows).Select(row => lattice.RowBytes(row).ToArray())];
        try
        {
            Write(lattice, spins);
            if (!lattice.IsAllowed())
                throw ModelException.Of($"these spins break the constraint of {point.Model}");
        }
        catch (ModelException)
        {
            foreach (var (row, bytes) in before.Index())
                bytes.CopyTo(lattice.RowBytes(row));
            throw;
        }
    }

    private static void Write(Lattice lattice, ReadOnlySpan<double> spins)
    {
        var model = lattice.Point.Model;
        var row = new uint[lattice.Sites.Width];
        Span<double> spin = stackalloc double[model.Components];
        for (int y = 0, site = 0; y < lattice.Sites.Rows; y++)
        {
            for (var x = 0; x < row.Length; x++, site++)
            {
                spins.Slice(site * spin.Length, spin.Length).CopyTo(spin);
                if (!double.IsNormal(UnitVectors.Dot(spin, spin)))
                    throw ModelException.Of($"the spin of site {site} has no direction: it must be finite, and not zero");
                if (model.IsVector)
                    WriteVector(lattice, x, y, spin);
                else
                    row[x] = lattice.Ring.Add(PointOnRing(lattice, site, spin), lattice.Staggering(x, y));
            }
            if (!model.IsVector)
                lattice.WriteRow(y, row);
        }
    }

    private static void WriteVector(Lattice lattice, int x, int y, Span<double> spin)
    {
        UnitVectors.Normalise(spin);
        if (lattice.IsTurned(x, y))
        {
            foreach (ref var component in spin)
                component = -component;
        }
        lattice.WriteStaggered(x, y, spin);
    }

    private static uint PointOnRing(Lattice lattice, int site, ReadOnlySpan<double> spin)
    {
        var ring = lattice.Ring;
        var states = (Math.Atan2(spin[1], spin[0]) / Math.Tau + 1) * ring.States;
        var nearest = Math.Round(states);
        if (lattice.Point.Model.IsClock && Math.Abs(states - nearest) > ClockTolerance)
            throw ModelException.Of($"the spin of site {site} is none of the clock's {ring.States} states");
        return ring.Unit * (uint)((ulong)nearest % ring.States);
    }
}

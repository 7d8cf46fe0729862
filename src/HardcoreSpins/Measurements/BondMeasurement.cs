namespace HardcoreSpins;

/// <summary>Decides every bond of the lattice for a random axis, and counts the occupied ones, B.</summary>
internal sealed class BondMeasurement(Point point) : IMeasurement
{
    /// <summary>B over the number of bonds.</summary>
    public const int Occupation = 0;

    /// <summary>
    /// (B − B₀)²/V, with B₀ from <see cref="ReferenceOccupation"/>. That is ⟨B⟩ itself for XY and clock spins.
    /// </summary>
    public const int Susceptibility = 1;

    public const int Slots = 2;

    // B varies mostly as the cosine of the axis. Three axes spread evenly round the ring cancel that noise in B and in B².
    private const int Axes = 3;

    /// <summary>
    /// The image of an XY or clock spin is equally likely to be any state, so every configuration has this occupation on average
    /// over the axes. For more components it merely keeps the squares small.
    /// </summary>
    public static double ReferenceOccupation(Model model)
    {
        var ring = Ring.Of(model);
        return 1 - (2.0 * ring.HalfWindow / ring.Unit + 1) / ring.States;
    }

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        Span<uint> counts = stackalloc uint[Axes];
        if (point.Model.IsVector)
        {
            foreach (ref var count in counts)
                count = (uint)lattice.CountBonds(ref random);
        }
        else
        {
            var ring = lattice.Ring;
            var first = ring.NextAxis(ref random);
            Span<uint> axes = stackalloc uint[Axes];
            for (var i = 0; i < Axes; i++)
                axes[i] = ring.Add(first, ring.Unit * (uint)((ulong)i * ring.States / Axes));
            lattice.CountBonds(axes, counts);
        }

        double sites = point.Sites, bonds = sites * point.Model.Geometry.Neighbours / 2;
        var mean = bonds * ReferenceOccupation(point.Model);
        foreach (var count in counts)
        {
            sums[Occupation] += count / (bonds * Axes);
            sums[Susceptibility] += (count - mean) * (count - mean) / (sites * Axes);
        }
    }
}

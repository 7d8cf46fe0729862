namespace HardcoreSpins;

/// <summary>Decides every bond of the lattice for a random axis, and counts the occupied ones, B.</summary>
internal sealed class BondMeasurement(Point point) : IMeasurement
{
    // B over the number of bonds.
    private const int Occupation = 0;

    // (B − B₀)²/V, with B₀ from the reference occupation. That is ⟨B⟩ itself for XY and clock spins.
    private const int ExcessSquared = 1;

    // B varies mostly as the cosine of the axis. Three axes spread evenly round the ring cancel that noise in B and in B².
    private const int Axes = 3;

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "bonds",
        Slots = (_, _) => [SlotGroup.Single("bond_occupation"), SlotGroup.Single("bond_excess_squared")],
        Columns =
        [
            ResultColumn.Of("chi_bond", Susceptibility) with { Heading = "Bond susceptibility χ_b", Rarity = Rarity.Mirrors },
            ResultColumn.MeanOf("bond_occupation", Occupation) with { Rarity = Rarity.Mirrors },
        ],
        Cost = (_, _) => MeasurementCost.OnePass,
        Create = (point, _) => new BondMeasurement(point),
    };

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

        double sites = point.Sites;
        var bonds = sites * point.Model.Geometry.Neighbours / 2;
        var reference = bonds * ReferenceOccupation(point.Model);
        foreach (var count in counts)
        {
            sums[Occupation] += count / (bonds * Axes);
            sums[ExcessSquared] += (count - reference) * (count - reference) / (sites * Axes);
        }
    }

    /// <summary>
    /// The image of an XY or clock spin is equally likely to be any state, so every configuration has this occupation on average
    /// over the axes. For more components it merely keeps the squares small.
    /// </summary>
    private static double ReferenceOccupation(Model model)
    {
        var ring = Ring.Of(model);
        return 1 - (2.0 * ring.HalfWindow / ring.Unit + 1) / ring.States;
    }

    // The variance of B over V. The bins hold the square about the reference, which is the exact mean only for two components.
    private static double Susceptibility(Point point, ISlotMeans means)
    {
        if (!point.Model.IsVector)
            return means[ExcessSquared];
        var excessPerSite = (means[Occupation] - ReferenceOccupation(point.Model)) * point.Model.Geometry.Neighbours / 2;
        return means[ExcessSquared] - point.Sites * excessPerSite * excessPerSite;
    }
}

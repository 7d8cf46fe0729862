namespace HardcoreSpins;

/// <summary>Decides every bond of the lattice for a random axis, and counts the occupied ones, B.</summary>
internal sealed class BondMeasurement(Point point) : IMeasurement
{
    // B over the number of bonds.
    private const int Occupation = 0;

    // (B − B₀)²/V, with B₀ from the reference occupation. That is ⟨B⟩ itself for XY and clock spins.
    private const int ExcessSquared = 1;

    // Only with dilution: 1 if the sample has any bond. One that has none adds nothing to the occupation.
    private const int HasBonds = 2;

    // B varies mostly as the cosine of the axis. Three axes spread evenly round the ring cancel that noise in B and in B².
    private const int Axes = 3;

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "bonds",
        Slots = (point, _) => [.. SlotNames(point).Select(SlotGroup.Single)],
        Columns =
        [
            new("chi_bond", Susceptibility) { Heading = "Bond susceptibility χ_b", Rarity = Rarity.Mirrors },
            ResultColumn.Of("bond_occupation", MeanOccupation) with { Rarity = Rarity.Mirrors },
        ],
        Cost = (_, _) => MeasurementCost.OnePass,
        Create = (point, _) => new BondMeasurement(point),
    };

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        double bonds = lattice.BondCount;
        if (bonds == 0)
            return;
        if (point.Model.Geometry.IsDiluted)
            sums[HasBonds]++;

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
        var reference = bonds * ReferenceOccupation(point.Model);
        foreach (var count in counts)
        {
            sums[Occupation] += count / (bonds * Axes);
            sums[ExcessSquared] += (count - reference) * (count - reference) / (sites * Axes);
        }
    }

    private static string[] SlotNames(Point point) => point.Model.Geometry.IsDiluted
        ? ["bond_occupation", "bond_excess_squared", "has_bonds"]
        : ["bond_occupation", "bond_excess_squared"];

    private static double MeanOccupation(Point point, ISlotMeans means)
    {
        if (point.Model.Geometry.IsDiluted)
            return means[Occupation] / means[HasBonds];
        return BondsPerSite(point) > 0 ? means[Occupation] : double.NaN;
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
    private static ColumnFormula? Susceptibility(Point point)
    {
        if (!point.Model.IsVector)
            return means => means[ExcessSquared];

        // Each sample has its own ⟨B⟩, whose scatter the means over all samples cannot tell from the variance within one.
        if (point.Model.Geometry.IsDiluted)
            return null;
        var reference = ReferenceOccupation(point.Model);
        var bondsPerSite = BondsPerSite(point);
        return means =>
        {
            var excessPerSite = (means[Occupation] - reference) * bondsPerSite;
            return means[ExcessSquared] - point.Sites * excessPerSite * excessPerSite;
        };
    }

    /// <summary>Without dilution.</summary>
    private static double BondsPerSite(Point point)
    {
        var geometry = point.Model.Geometry;
        return geometry.IsGraph
            ? geometry.MeanNeighbours / 2
            : (double)geometry.Bonds.Sum(bond => Copies.Of(point, [new(bond.From), bond.To])) / point.Sites;
    }
}

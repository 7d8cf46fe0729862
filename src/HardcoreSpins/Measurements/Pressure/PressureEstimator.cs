namespace HardcoreSpins;

/// <summary>
/// Estimates the pressure from one configuration of continuous spins. No bond lies exactly at Δ, and counting those near it would
/// be biased. But given all other spins, one spin is spread evenly over the room that they leave it, so the density of its bonds
/// at Δ is known exactly. The mean of that density over the configurations is the pressure.
/// </summary>
internal abstract class PressureEstimator
{
    /// <summary>One that serves every lattice with the sites, bonds and kind of spin of this one, at any Δ.</summary>
    public static PressureEstimator For(Lattice lattice, InstructionSet instructions)
    {
        var point = lattice.Point;
        if (point.Model.IsVector)
            return new MeridianPressure(lattice);
        return RowArcPressure.Suits(point) ? new RowArcPressure(lattice, instructions) : new GraphArcPressure(lattice);
    }

    public static MeasurementCost CostOf(Point point)
    {
        if (point.Model.IsVector)
            return MeridianPressure.CostOf(point);
        return RowArcPressure.Suits(point) ? RowArcPressure.CostOf(point) : GraphArcPressure.CostOf(point);
    }

    /// <summary>The bytes that a <see cref="SiteGraph"/> takes for each site.</summary>
    public static long GraphBytesPerSite(Point point) => (long)(sizeof(int) * (1 + point.Model.Geometry.MeanNeighbours));

    public abstract double Estimate(Lattice lattice);
}

namespace HardcoreSpins;

/// <summary>The derivative of ln Z/V by Δ in radians: the bonds per site, times their density at the angle Δ.</summary>
internal sealed class PressureMeasurement : IMeasurement
{
    private const int Pressure = 0;

    // Made at the first step, because only the lattice knows which of its bonds are missing.
    private PressureEstimator? _estimator;

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "pressure",
        Refusal = model =>
            model.IsClock ? $"{model} has no pressure, because its window cannot change by a little: measure its entropy" : null,
        Slots = (_, _) => [SlotGroup.Single("pressure")],
        Columns = [ResultColumn.MeanOf("pressure", Pressure) with { Rarity = Rarity.Overlaps }],
        Cost = (point, _) => PressureEstimator.CostOf(point),
        Create = (_, _) => new PressureMeasurement(),
    };

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        _estimator ??= PressureEstimator.For(lattice, LatticeFactory.Best);
        sums[Pressure] += _estimator.Estimate(lattice);
    }
}

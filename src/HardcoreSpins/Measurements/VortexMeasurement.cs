namespace HardcoreSpins;

/// <summary>The share of faces round which the spins wind, either way.</summary>
internal sealed class VortexMeasurement(Point point) : IMeasurement
{
    private const int Density = 0;

    private readonly VortexFinder _finder = new(point, point.Model.Geometry.Faces, mostListed: 0);
    private readonly long _faces = (long)point.Size.Sites * point.Model.Geometry.Faces.Count;

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "vortices",
        Refusal = Refusal,
        Slots = (_, _) => [SlotGroup.Single("vortex_density")],
        Columns = [ResultColumn.MeanOf("vortex_density", Density) with { Rarity = Rarity.Defects }],
        Cost = (_, _) => MeasurementCost.OnePass,
        Create = (point, _) => new VortexMeasurement(point),
    };

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        _finder.Clear();
        for (var plane = 0; plane < lattice.Size.Height; plane++)
            _finder.SearchPlane(lattice, plane, LatticeFactory.Best);
        sums[Density] += (double)_finder.Count / _faces;
    }

    private static string? Refusal(Model model) => model switch
    {
        { IsVector: true } => $"{model} has no vortices: only spins of two components wind round a face",
        { IsFrustrated: true } =>
            $"{model} is frustrated, so its spins wind round every triangle: see its chirality instead of vortices",
        _ => null,
    };
}

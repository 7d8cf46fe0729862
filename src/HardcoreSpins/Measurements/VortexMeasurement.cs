namespace HardcoreSpins;

/// <summary>The share of faces round which the spins wind, either way.</summary>
internal sealed class VortexMeasurement(Point point) : IMeasurement
{
    private const int Density = 0;

    private readonly VortexFinder _finder = new(point, point.Model.Geometry.Faces, mostListed: 0);
    private readonly long _faces = CountFaces(point);

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "vortices",
        Refusal = Refusal,
        Slots = (_, _) => [SlotGroup.Single("vortex_density")],
        Columns =
        [
            new("vortex_density", point => CountFaces(point) > 0 ? means => means[Density] : null) { Rarity = Rarity.Defects },
        ],
        Cost = (_, _) => MeasurementCost.OnePass,
        Create = (point, _) => new VortexMeasurement(point),
    };

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        if (_faces == 0)
            return;
        _finder.Clear();
        for (var plane = 0; plane < lattice.Size.Height; plane++)
            _finder.SearchPlane(lattice, plane, LatticeFactory.Best);
        sums[Density] += (double)_finder.Count / _faces;
    }

    // A small open lattice may have room for none.
    private static long CountFaces(Point point) => point.Model.Geometry.Faces.Sum(face => Copies.Of(point, face));

    private static string? Refusal(Model model) => model switch
    {
        { IsVector: true } => $"{model} has no vortices: only spins of two components wind round a face",
        { HasThreeSublattices: true } =>
            $"{model} is frustrated, so its spins wind round every triangle: see its chirality instead of vortices",
        { IsFrustrated: true } => $"{model} is frustrated, so it has no uniform state against which to count vortices",
        { Geometry.Faces.Count: 0 } =>
            $"{model} has no vortices to count: they sit on faces, and {FacelessLattice.Reason(model.Geometry)}",
        _ => null,
    };
}

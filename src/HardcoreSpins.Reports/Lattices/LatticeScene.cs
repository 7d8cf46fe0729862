namespace HardcoreSpins.Reports;

/// <param name="Number">Null for a site that is drawn without one.</param>
/// <param name="Sublattice">0 or 1 on a bipartite lattice, and 0 on any other.</param>
/// <param name="Nearness">Sites are drawn in this order, so that a nearer one hides a farther one.</param>
internal sealed record SceneSite(Spot Spot, int? Number, int Sublattice, bool IsMissing, double Nearness = 0);

internal enum BondRole
{
    Ordinary,

    /// <summary>It has an end on a numbered site.</summary>
    Highlighted,

    Missing,
}

/// <param name="Path">Its two ends, with the points of an arc between them if it must go round a site.</param>
internal sealed record SceneBond(IReadOnlyList<Spot> Path, BondRole Role);

/// <summary>What the picture of one lattice shows, before it is put on a page. One without sites has only its caption.</summary>
/// <param name="Caption">In the <see cref="Notation"/>, and without any text of the user's.</param>
internal sealed record LatticeScene(IReadOnlyList<SceneSite> Sites, IReadOnlyList<SceneBond> Bonds, string Caption)
{
    /// <summary>The corners of each face of one cell.</summary>
    public IReadOnlyList<Spot[]> CellFaces { get; init; } = [];

    /// <summary>The corners of each open boundary.</summary>
    public IReadOnlyList<Spot[]> OpenEnds { get; init; } = [];

    public static LatticeScene Of(SweepLattice lattice) =>
        lattice.Geometry.IsGraph ? GraphScene.Of(lattice) : CellPatch.Of(lattice);
}
